import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { reader, writer } from "@/e2e/read-file";
import { ImportError } from "@/lib/formats/file-error";
import { validate } from "@/lib/schema/validate";
import { formats } from ".";
import { sampleSpec } from "../sample";
import { service } from "../service";
import { combine } from "./combine";

const [read, write] = [reader(formats), writer(formats)];

/** Each share as "/path client=permission …". */
const outline = ({ shares }) =>
  shares.map(({ path, acl }) =>
    [path, ...acl.map((e) => `${e.target}=${e.permission}`)].join(" "),
  );

function expectImport(text, shares, warnings = []) {
  const result = read(text);
  expect(outline(result.spec)).toEqual(shares);
  expect(result.warnings).toEqual(
    warnings.map((w) => expect.stringMatching(w)),
  );
}

describe("/etc/exports", () => {
  it("reads comments, continuations, quotes, netmasks and default options", () => {
    expectImport(
      [
        "# media",
        '"/srv/media" -rw,sync 10.0.0.0/255.255.255.0 \\',
        "\t10.1.0.7(ro, no_subtree_check) [fd00::]/64(rw) # 10.9.9.9(rw)",
        "/srv/\\142ackup 10.2.0.1",
        "/srv/media/ 10.3.0.1(rw,ro) 10.1.0.7(ro)",
      ].join("\r\n"),
      [
        "/srv/media 10.0.0.0/24=rw 10.1.0.7=ro fd00::/64=rw 10.3.0.1=ro",
        "/srv/backup 10.2.0.1=ro",
      ],
    );
  });

  it.each([
    [
      "clients that are not addresses",
      "/a web1(rw) *.lan(rw) \\\n@ops(rw)",
      ["/a"],
      [
        /^Line 1: `web1` is a host/,
        /`\*.lan` is a wildcard/,
        /^Line 2: `@ops`/,
      ],
    ],
    [
      "options",
      "/a 10.0.0.1(rw,async,no_root_squash)",
      ["/a 10.0.0.1=rw"],
      [/^Line 1: .*`async`, `no_root_squash`/],
    ],
    [
      "a space before the options",
      "/a 10.0.0.1 (rw)",
      ["/a 10.0.0.1=ro"],
      [/space in `10.0.0.1 \(rw\)`.*every client/],
    ],
    ["a path with no client", "/a", ["/a *=ro"], [/every client/]],
    [
      "a client that needs Kerberos",
      "/a *(rw,sec=krb5p)\n/b *(sec=krb5,rw,sec=sys,ro)",
      ["/a", "/b *=ro"],
      [/left out, because without `sec=krb5p`/, /^Line 2: .*`sec=krb5`/],
    ],
    [
      "a host that would gain from being left out",
      "/a *(rw) guest(ro)",
      ["/a *=ro"],
      [/`\*` was made read-only/, /`guest` is a host/],
    ],
    [
      "a host that might",
      "/a 10.0.0.0/8(rw) guest(ro)",
      ["/a 10.0.0.0/8=rw"],
      [/`guest` is a host/, /Check that `guest` is outside `10.0.0.0\/8`/],
    ],
    [
      "an exception that this form cannot make",
      "/a 10.0.0.0/8(rw) 10.0.0.7(ro)",
      ["/a 10.0.0.0/8=rw 10.0.0.7=ro"],
      [/`10.0.0.7` is read-only, but/],
    ],
    [
      "a client that is listed twice",
      "/a 10.0.0.1(rw)\n/a 10.0.0.1(ro)",
      ["/a 10.0.0.1=ro"],
      [/^Line 2: .*twice/],
    ],
    [
      "values to fix in the form",
      "/my\\040caf\\303\\251 *\n/b 10.0.0.0/255.0.255.0(ro)",
      ["/my café *=ro", "/b 10.0.0.0/255.0.255.0=ro"],
      [/^Line 1: .*needs fixing/, /^Line 2: .*needs fixing/],
    ],
  ])("warns of %s", (_, ...expected) => expectImport(...expected));

  it("makes up valid, distinct names", () => {
    const long = `/${"x".repeat(200)}`;
    const paths = ["/", "/a/b", "/a-b", `${long}/1`, `${long}/2`];
    const { spec } = read(paths.map((p) => `${p} * ::1 ::/1 1::`).join("\n"));
    expect(spec.shares).toHaveLength(5);
    expect(validate(service, spec, {})).toEqual([]);
  });
});

describe("an ACL list", () => {
  const shares = ["/a 10.0.0.1=rw 10.1.0.0/16=ro"];

  it.each([
    "path,target,permission\n/a,10.0.0.1,rw\n/a,10.1.0.0/16,ro",
    "sep=;\nAccess;Client IP;Share\n;;\nRead/Write;10.0.0.1;/a\nread-only;10.1.0.0/255.255.0.0;/a",
    '/a, "10.0.0.1", RW\n# note\n/a, 10.1.0.0/16, R',
    "/a\t10.0.0.1\twrite\n/a\t10.1.0.0/16\tread",
  ])("reads %j", (text) => expectImport(text, shares));

  it("puts entries that name no share where it is told, or says where", () => {
    const text = "10.0.0.1,rw\n10.1.0.0/16,ro";
    expect(read(text, "a.csv")).toMatchObject({
      into: "/a",
      warnings: [expect.stringContaining("are for `/a`")],
    });
    const { spec, warnings } = read(text, "b.csv", "/a");
    expect([outline(spec), warnings]).toEqual([shares, []]);
  });

  it("names the rows and columns that it leaves out", () => {
    expectImport(
      'Access list\npath,ip,mode,owner\n/a,"10.0.0.1, web1",rw,ops\n/a,10.1.0.0/16,,\n/a,10.2.0.1,deny,',
      shares,
      [
        /^Line 1: `Access list`/,
        /^Line 2: .*`owner`/,
        /^Line 3: `web1`/,
        /^Line 4/,
        /^Line 5/,
      ],
    );
  });

  it("does not turn a denial or an unknown word into access", () => {
    const { spec } = read("/a,*,rw\n/a,10.0.0.1,deny\n/b,10.0.0.1,maybe");
    expect(outline(spec)).toEqual(["/a", "/b 10.0.0.1=maybe"]);
  });
});

it.each([
  ["/a 10.0.0.1(rw\n", /^Line 1, column 12: .*no partner/],
  ["/a *\n  10.0.0.1(rw)", /^Line 2, column 3: Expected an absolute path/],
  ["/a 10.0.0.1(rw),10.0.0.2(ro)", /^Line 1, column 4: .*with a space/],
  ["/a -ro -network=10.0.0.0/8", /BSD/],
  ['path,ip\n/a,"10.0.0.1\n/b,*', /^Line 2, .*not closed/],
  ["path,ip\n/a,10.0.0.1,10.0.0.2", /^Line 2, .*more cells/],
  ["path,ip\n/a,10.0.0.1\n,10.0.0.2", /^Line 3, .*names no share/],
  [`path,ip\n/a,${"1 ".repeat(6000)}`, /^Line 2, .*runs on/],
  ["Dear team,\nhello", /not a list of shares/],
  ['{"name": "my-package", "version": "1"}', /no file-storage settings/],
  ['{"CORSRules": []}', /no file-storage settings/],
  [`/a ${"10.0.0.1 ".repeat(600)}`, /far over the limit/],
])("refuses a wrong file with its cause (%#)", (text, cause) => {
  expect(() => read(text)).toThrow(cause);
});

it("refuses or imports any text, and importing it twice adds nothing", () => {
  const piece = fc.constantFrom(
    ...["/media", "/b", "10.0.0.1", "10.20.1.0/24", "*", "host", "(rw)", "rw"],
    ...["ro", "-rw", " ", " ", "\n", ",", ";", '"', "\\", "#", "path,ip\n"],
  );
  fc.assert(
    fc.property(
      fc.array(piece, { size: "medium", maxLength: 12 }),
      (pieces) => {
        let given;
        try {
          given = read(`/media${pieces.join("")}`).spec;
        } catch (error) {
          return void expect(error).toBeInstanceOf(ImportError);
        }
        const once = combine(sampleSpec, given, "add");
        expect(combine(once, given, "add")).toEqual(once);
      },
    ),
    { numRuns: 500 },
  );
});

describe("combining with a draft", () => {
  const given = read(
    "/media/ 10.20.1.0/24(rw) 10.9.0.1\n/media-uploads *",
  ).spec;

  it("updates entries by client, keeps names and removes nothing", () => {
    const { shares } = combine(sampleSpec, given, "add");
    expect(shares[0].acl).toEqual([
      { name: "web-servers", target: "10.20.1.0/24", permission: "rw" },
      { name: "transcoder", target: "10.20.2.15", permission: "rw" },
      { name: "10-9-0-1", target: "10.9.0.1", permission: "ro" },
    ]);
    expect(shares.slice(1, 4)).toEqual(sampleSpec.shares.slice(1));
    expect(shares[4]).toMatchObject({ name: "media-uploads-2" });
  });

  it("replaces the shares only, and keeps the names of those that stay", () => {
    const spec = combine(sampleSpec, given, "replace");
    expect(outline(spec)).toEqual([
      "/media 10.20.1.0/24=rw 10.9.0.1=ro",
      "/media-uploads *=ro",
    ]);
    expect(spec.shares[0].acl[0].name).toBe("web-servers");
    expect(spec.labels).toEqual(sampleSpec.labels);
  });
});

describe("exporting", () => {
  const name = fc.oneof(
    fc.stringMatching(/^[\w-]{1,8}$/),
    fc.constantFrom("007", "-1", "1e3", "no", "rw", "name"),
  );
  const entry = fc.record({
    name,
    target: fc.oneof(fc.ipV4(), fc.constantFrom("*", "10.0.0.0/8", "fd00::/8")),
    permission: fc.constantFrom("ro", "rw"),
  });
  const named = (row) =>
    fc.uniqueArray(row, { selector: (r) => r.name, maxLength: 4 });
  const shares = named(fc.record({ name, acl: named(entry) }))
    .filter((rows) => rows.length > 0)
    .map((rows) => rows.map((row) => ({ ...row, path: `/${row.name}` })));

  it.each(["json", "yaml", "toml", "csv"])("reads back its own %s", (id) => {
    fc.assert(
      fc.property(shares, (shares) => {
        const spec = { ...(id !== "csv" && sampleSpec), shares };
        expect(read(write(id, spec, {})).spec).toEqual(spec);
      }),
    );
  });

  it("reads back the same access from its own /etc/exports", () => {
    const lines = (spec) => write("exports", spec, {}).match(/^\/.*/gm);
    fc.assert(
      fc.property(shares, (shares) => {
        fc.pre(shares.some(({ acl }) => acl.length > 0));
        const { spec, warnings } = read(write("exports", { shares }, {}));
        expect([lines(spec), warnings]).toEqual([lines({ shares }), []]);
      }),
    );
  });

  it("lets no text become a line of /etc/exports", () => {
    const evil = "a\n/ *(rw)";
    const acl = [{ name: evil, target: evil, permission: "rw" }];
    const shares = [
      { name: evil, path: "/a", acl },
      { name: "b", path: `/${evil}`, acl: sampleSpec.shares[0].acl },
    ];
    expect(write("exports", { shares }, {})).not.toMatch(/^[^#\n]/m);
  });
});
