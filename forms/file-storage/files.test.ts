import fc from "fast-check";
import { expect, it } from "vitest";
import { arbitraryJson } from "@/e2e/arbitrary-json";
import {
  admits,
  expectedAccess,
  holdsPath,
  nestedShares,
  PROBES,
} from "@/e2e/nested-shares";
import { files } from "./files";

const entry = (target, permission) => ({ name: "e", target, permission });
const exportsOf = (...shares) => files.write({ shares }, "id").exports;

it("writes a line for each share that admits a client", () => {
  expect(
    exportsOf(
      {
        name: "media",
        path: "/media/",
        acl: [entry("10.0.0.0/24", "ro"), entry("fd00::1", "rw")],
      },
      { name: "closed", path: "/closed", acl: [] },
      { name: "twice", path: "/t", acl: [entry("*", "rw"), entry("*", "ro")] },
    ),
  ).toContain(`

# media
/media fd00::1(rw,sync,no_subtree_check) 10.0.0.0/24(ro,sync,no_subtree_check)

# closed: not exported, because its ACL admits no client

# twice
/t *(rw,sync,no_subtree_check)
`);
});

it("exports nothing while the service is stopped", () => {
  const shares = [{ name: "a", path: "/a", acl: [entry("*", "rw")] }];
  const { exports } = files.write({ configured_status: "stopped", shares }, "");
  expect(exports).not.toMatch(/^\//m);
});

it("gives the access of the matrix under the precedence of exports(5)", () => {
  // A single host comes first, then ranges in the order of the line, then `*`.
  const rank = (target) => (target === "*" ? 2 : Number(target.includes("/")));
  function nfsd(exports, client, path) {
    const matches = exports
      .split("\n")
      .filter((line) => line.startsWith("/"))
      .map((line) => line.split(" "))
      .filter(([directory]) => holdsPath(directory, path))
      .sort(([a], [b]) => b.length - a.length)
      .flatMap(([, ...clients]) =>
        clients
          .map((text) => text.split(/[(,]/))
          .filter(([target]) => admits(target, client))
          .sort(([a], [b]) => rank(a) - rank(b)),
      );
    return matches[0]?.[1] ?? "none";
  }

  fc.assert(
    fc.property(nestedShares(), (shares) => {
      const exports = exportsOf(...shares);
      for (const [client, path] of PROBES) {
        expect(nfsd(exports, client, path)).toBe(
          expectedAccess(shares, client, path),
        );
      }
    }),
  );
});

it("keeps invalid text out of the exports, without exporting to everyone", () => {
  const odd = fc.constantFrom("\n/x *(rw)", " *(rw)", "\\", '"', "#", ",x", "");
  const after = (start) => odd.map((text) => start + text);
  const share = fc.record({
    name: after("name"),
    path: after("/path"),
    acl: fc.array(
      fc.record({ target: after("10.0.0.1"), permission: after("ro") }),
    ),
  });
  fc.assert(
    fc.property(fc.array(share), (shares) => {
      const body = exportsOf(...shares).slice(exportsOf().length);
      for (const line of body.split("\n")) {
        expect(line).toMatch(
          /^(|# [\w .,:]+|\/path 10\.0\.0\.1\(ro,sync,no_subtree_check\))$/,
        );
      }
    }),
  );
});

it("reads back exactly the spec that was written", () => {
  fc.assert(
    fc.property(arbitraryJson(["shares", "acl"]).object, (spec) => {
      const read = files.read(files.write(spec, "id"));
      expect(JSON.stringify(read)).toBe(JSON.stringify(spec));
    }),
  );
});

it.each([
  [{ exports: "" }, "service.json is missing"],
  [{ "service.json": "{\n,}" }, /service\.json cannot be read.*line 2/],
  [{ "service.json": "[]" }, "service.json must hold a JSON object"],
])("names the file when it cannot read %j", (found, message) => {
  expect(() => files.read(found)).toThrow(message);
});
