import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { flagsSchema, patchBucket } from ".";
import { byBytes, FlagError, splitChunks } from "./chunks";
import { parseCommandLine } from "./command-line";
import { patchCors } from "./cors";
import { patchCustomHostnames } from "./hostnames";
import { patchLifecyclePolicies } from "./lifecycle";
import { patchPermissions } from "./permissions";

const add = (...chunks) => ({ add: chunks });
const remove = (...chunks) => ({ remove: chunks });

test.each([
  ["a;b", ["a", "b"]],
  ["a;;b;", ["a", "", "b"]],
  ["", []],
  ["a\\;b;c", ["a;b", "c"]],
  ["a\\,b\\", ["a\\,b\\"]],
  ["a\\\\;b", ["a\\\\", "b"]],
])("the flag value %j splits into %j", (value, chunks) => {
  expect(splitChunks(value, ";")).toEqual(chunks);
});

test("sorting agrees with the order of UTF-8 bytes", () => {
  const unit = fc.constantFrom("a", "Z", "é", "\uff5e", "😀", "😁");
  const text = fc.string({ unit, maxLength: 3 });
  fc.assert(
    fc.property(text, text, (a, b) => {
      const bytes = Buffer.compare(Buffer.from(a), Buffer.from(b));
      expect(Math.sign(byBytes(a, b))).toBe(bytes);
    }),
  );
});

describe("CORS", () => {
  const cors = { origins: ["b", "a"], allowedHeaders: ["y", "x"], maxAge: 60 };

  test("no chunks return the input itself", () => {
    expect(patchCors(cors, {})).toBe(cors);
    expect(patchCors(undefined, {})).toBeUndefined();
  });

  test.each([
    [
      "a named list is sorted and united, and others keep their order",
      add(" origins = c, ,B ", "origins=a"),
      { origins: ["B", "a", "b", "c"] },
    ],
    [
      "a bare key sorts its list",
      add("allowed-headers"),
      { allowedHeaders: ["x", "y"] },
    ],
    [
      "a pair splits at its first =",
      add("response-headers=a=b"),
      { responseHeaders: ["a=b"] },
    ],
    ["blank chunks are skipped", { add: [" "], remove: [""] }, {}],
    ["an empty max-age is 0", add("max-age"), { maxAge: 0 }],
    [
      "a number beats an empty max-age",
      add("max-age=", "max-age=5", "max-age=+05", "max-age"),
      { maxAge: 5 },
    ],
    [
      "an empty removal removes nothing",
      remove("origins=", "allowed-headers"),
      {},
    ],
    [
      "removal is case-sensitive, and keeps the order",
      remove("origins=A,absent"),
      {},
    ],
    [
      "an emptied header list is left out",
      remove("allowed-headers=x", "allowed-headers=y"),
      { allowedHeaders: undefined },
    ],
    [
      "removal wins",
      { add: ["origins=c"], remove: ["origins=c,a"] },
      { origins: ["b"] },
    ],
  ])("%s", (_, changes, difference) => {
    expect(patchCors(cors, changes)).toEqual({ ...cors, ...difference });
  });

  test("removing the last origin removes the whole configuration", () => {
    expect(patchCors(cors, remove("origins=a,b"))).toBeUndefined();
    expect(patchCors(undefined, remove("origins=a"))).toBeUndefined();
  });

  test("a new configuration has a max-age of 0, and may lack origins", () => {
    expect(patchCors(undefined, add("allowed-headers=x"))).toStrictEqual({
      origins: [],
      allowedHeaders: ["x"],
      maxAge: 0,
    });
    expect(patchCors(undefined, remove("origins="))).toStrictEqual({
      origins: [],
      maxAge: 0,
    });
  });

  test("a stored configuration keeps its default max-age and unknown members", () => {
    expect(patchCors({ origins: [], next: 1 }, add("origins=a"))).toEqual({
      origins: ["a"],
      next: 1,
      maxAge: 3600,
    });
  });

  test.each([
    [add("=a"), "has no key"],
    [add("Origins=a"), "unknown key `Origins`"],
    [
      remove("methods=GET"),
      "`--delete-cors`: `methods=GET` has the unknown key",
    ],
    [add("max-age=-1"), "0 or more"],
    [add("max-age=1.5"), "whole number"],
    [add("max-age=1e3"), "whole number"],
    [add("max-age=0", "max-age=2"), "both 0 and 2"],
    [remove("max-age"), "cannot be removed"],
    [remove("max-age=60"), "cannot be removed"],
  ])("%j fails", (changes, cause) => {
    expect(() => patchCors(cors, changes)).toThrow(cause);
  });
});

describe("lifecycle policies", () => {
  const policy = (prefix, expireAfterDays, isLive = false) => ({
    prefix,
    expireAfterDays,
    isLive,
  });
  const [a, b] = [policy("a/", 1, true), policy("b/", 2)];
  const stored = [b, a];

  test("no chunks return the input itself", () => {
    expect(patchLifecyclePolicies(stored, {})).toBe(stored);
  });

  test.each([
    [
      "is-live is false unless given, and the result is sorted",
      add("prefix=Z;expire-after-days=9"),
      [policy("Z", 9), a, b],
    ],
    [
      "an addition wholly replaces",
      add("prefix=a/;expire-after-days=3;is-live="),
      [policy("a/", 3), b],
    ],
    [
      "the last chunk wins",
      add("prefix=b/;expire-after-days=3", "prefix=b/;expire-after-days=4"),
      [a, policy("b/", 4)],
    ],
    [
      "blank segments, unknown keys and earlier values are ignored",
      add(
        ";prefix=x; ;colour=red;odd; prefix = c=d ;expire-after-days=bad;expire-after-days=5",
      ),
      [a, b, policy("c=d", 5)],
    ],
    [
      "zero days are left out",
      add("prefix=b/;expire-after-days=0"),
      [a, { prefix: "b/", isLive: false }],
    ],
    [
      "removal looks only at the prefix",
      remove("prefix=a/;expire-after-days=bad;is-live=bad"),
      [b],
    ],
    ["removing what is absent is fine", remove("prefix=A/"), [a, b]],
    ["clearing leaves none", { clear: true }, []],
    [
      "the order is clear, add, remove",
      {
        clear: true,
        add: ["prefix=c;expire-after-days=1", "prefix=d;expire-after-days=1"],
        remove: ["prefix=c"],
      },
      [policy("d", 1)],
    ],
  ])("%s", (_, changes, result) => {
    expect(patchLifecyclePolicies(stored, changes)).toStrictEqual(result);
  });

  test.each([
    [true, "1 t T true True TRUE"],
    [false, "0 f F false False FALSE"],
  ])("is-live is %s for each of %s", (isLive, spellings) => {
    for (const word of spellings.split(" ")) {
      const chunk = `prefix=a;expire-after-days=1;is-live=${word}`;
      expect(patchLifecyclePolicies([], add(chunk))).toEqual([
        policy("a", 1, isLive),
      ]);
    }
  });

  test.each([
    [add("expire-after-days=1"), "names no prefix"],
    [add("prefix= ;expire-after-days=1"), "names no prefix"],
    [add("prefix=a"), "lacks `expire-after-days`"],
    [add("prefix=a;expire-after=24h"), "lacks `expire-after-days`"],
    [add("prefix=a;expire-after-days=-1"), "0 or more"],
    [add("prefix=a;expire-after-days=1d"), "whole number"],
    [add("prefix=a;expire-after-days=2147483648"), "at most 2147483647"],
    [add("prefix=a;expire-after-days=1;is-live=yes"), "`is-live` must be"],
    [add("prefix=a;expire-after-days=1;is-live=tRue"), "`is-live` must be"],
    [add("prefix=a;expire-after-days=1;=x"), "no key"],
    [add(" "), "An empty policy"],
    [remove("is-live=true"), "names no prefix"],
    [remove("prefix=a;=x"), "no key"],
    [remove(""), "An empty policy"],
  ])("%j fails", (changes, cause) => {
    expect(() => patchLifecyclePolicies(stored, changes)).toThrow(cause);
  });

  test("a stored policy without isLive goes on deleting current objects", () => {
    expect(
      patchLifecyclePolicies(
        [{ prefix: "a", expireAfterDays: 1 }],
        remove("prefix=b"),
      ),
    ).toEqual([policy("a", 1, true)]);
  });

  test("unlike in nctl, exactly the policies whose prefix is named are replaced or removed", () => {
    const named = fc.subarray(["a/", "b/", "c/"]);
    const policies = fc.array(
      fc.record(
        {
          prefix: fc.constantFrom("", " ", "a/", " a/", "b/", "d/"),
          expireAfterDays: fc.integer({ min: 1, max: 9 }),
          isLive: fc.boolean(),
        },
        { requiredKeys: ["expireAfterDays", "isLive"] },
      ),
    );
    const bag = (rows) =>
      rows
        .map((row) =>
          JSON.stringify([row.prefix, row.expireAfterDays, row.isLive]),
        )
        .sort();

    fc.assert(
      fc.property(policies, named, named, (current, added, removed) => {
        const result = patchLifecyclePolicies(current, {
          add: added.map((prefix) => `prefix=${prefix};expire-after-days=99`),
          remove: removed.map((prefix) => `prefix=${prefix}`),
        });
        const unnamed = current.filter(
          ({ prefix }) => ![...added, ...removed].includes(prefix?.trim()),
        );
        const fresh = added
          .filter((prefix) => !removed.includes(prefix))
          .map((prefix) => policy(prefix, 99));
        expect(bag(result)).toEqual(bag([...unnamed, ...fresh]));
      }),
    );
  });
});

describe("permissions", () => {
  const role = (role, ...names) =>
    names.length > 0
      ? { role, userRefs: names.map((name) => ({ name })) }
      : { role };
  const writer = role("writer", "cy");
  const stored = [
    writer,
    role(" Reader ", "ben"),
    role("reader", "ana", "ben"),
  ];
  const reader = role("reader", "ana", "ben");

  test("no chunks return the input itself, whatever its roles", () => {
    const odd = [role("admin")];
    expect(patchPermissions(odd, {})).toBe(odd);
  });

  test.each([
    [
      "stored entries merge by role, and are sorted",
      add(" "),
      [reader, writer],
    ],
    [
      "adding unites users",
      add(" WRITER = ana, ,Zed"),
      [reader, role("writer", "Zed", "ana", "cy")],
    ],
    [
      "a stored user may be added again",
      add("reader=ana,ana"),
      [reader, writer],
    ],
    [
      "a user may repeat beside a new one",
      add("reader=ana", "reader=ana,ben"),
      [reader, writer],
    ],
    [
      "a user may repeat under another spelling",
      add("reader=ana", "Reader=ana"),
      [reader, writer],
    ],
    ["no users drop the role", remove("reader="), [writer]],
    ["only commas drop the role", remove("reader=, ,"), [writer]],
    [
      "named users narrow a drop of the same spelling",
      remove("reader=", "reader=ana"),
      [role("reader", "ben"), writer],
    ],
    [
      "named users do not narrow a drop of another spelling",
      remove("reader=", "Reader=ana"),
      [writer],
    ],
    [
      "a role outlives its last user",
      remove("writer=cy"),
      [reader, role("writer")],
    ],
    ["users are case-sensitive", remove("writer=CY"), [reader, writer]],
    [
      "removal wins",
      { add: ["writer=di"], remove: ["writer=di"] },
      [reader, writer],
    ],
  ])("%s", (_, changes, result) => {
    expect(patchPermissions(stored, changes)).toStrictEqual(result);
  });

  test("removing from a role that is absent does not create it", () => {
    expect(patchPermissions([writer], remove("reader=ana"))).toEqual([writer]);
  });

  test.each([
    [add("reader"), "has no `=`"],
    [remove("reader"), "has no `=`"],
    [add("=ana"), "has no role"],
    [add("owner=ana"), "the role `owner`"],
    [remove("owner="), "the role `owner`"],
    [add("reader= ,"), "names no users"],
    [add("reader=di", "reader=ed", " reader =ed,di"), "only repeats"],
  ])("%j fails", (changes, cause) => {
    expect(() => patchPermissions(stored, changes)).toThrow(cause);
  });

  test("an unknown role in the stored data fails", () => {
    expect(() => patchPermissions([role("admin")], add("reader=ana"))).toThrow(
      "The bucket has the role `admin`",
    );
  });
});

test.each([
  ["are tidied even without chunks", {}, ["B", "a", "c"]],
  [
    "are neither validated nor lower-cased",
    add(" Not a name ", ""),
    ["B", "Not a name", "a", "c"],
  ],
  ["are removed by their exact spelling", remove(" c", "b"), ["B", "a"]],
  ["can be cleared", { clear: true }, []],
  [
    "are cleared, then added, then removed",
    { clear: true, add: ["x", "y"], remove: ["x"] },
    ["y"],
  ],
])("hostnames %s", (_, changes, result) => {
  expect(patchCustomHostnames(["c ", "a", "B", "a"], changes)).toEqual(result);
});

describe("a whole spec", () => {
  const line = `nctl update bucket media --cors 'origins=https://a.test,https://b.test;max-age=60' \\
    --delete-cors=origins=https://b.test --permissions "reader=ana,ben;writer=cy" --delete-permissions reader=ben
    --clear-lifecycle-policies --lifecycle-policy 'prefix=a\\,b;expire-after-days=9;is-live=true,prefix=c;expire-after-days=1'
    --delete-lifecycle-policy=prefix=c --clear-custom-hostnames=false --custom-hostnames b.test,c.test
    --custom-hostnames a.test --delete-custom-hostnames c.test`;

  test("takes all ten flags, each split on its own separator", () => {
    const spec = {
      location: "nine-cz42",
      lifecyclePolicies: [{ expireAfterDays: 1 }],
      customHostnames: ["z.test"],
    };
    expect(patchBucket(spec, parseCommandLine(line))).toStrictEqual({
      location: "nine-cz42",
      cors: { origins: ["https://a.test"], maxAge: 60 },
      permissions: [
        { role: "reader", userRefs: [{ name: "ana" }] },
        { role: "writer", userRefs: [{ name: "cy" }] },
      ],
      lifecyclePolicies: [{ prefix: "a,b", expireAfterDays: 9, isLive: true }],
      customHostnames: ["a.test", "b.test", "z.test"],
    });
  });

  test("leaves emptied lists out", () => {
    const spec = {
      permissions: [{ role: "reader" }],
      lifecyclePolicies: [{}],
      customHostnames: ["a.test"],
    };
    const flags = parseCommandLine(
      "--delete-permissions reader= --clear-lifecycle-policies --clear-custom-hostnames",
    );
    expect(patchBucket(spec, flags)).toStrictEqual({});
  });

  test.each([
    ["--cors 'origins=a", "never closed"],
    ["--cors", "needs a value"],
    ["--cors --clear-custom-hostnames", "needs a value"],
    ["--public-read", "`--public-read` is not a flag"],
    ["--clear-custom-hostnames=no", "only `true` or `false`"],
    ["nctl delete bucket media", "Only `nctl update bucket`"],
  ])("cannot be read from %s", (text, cause) => {
    expect(() => parseCommandLine(text)).toThrow(cause);
  });

  test("either fails with a flag's name, or gives what a second run leaves as it is", () => {
    const text = (...pieces) =>
      fc
        .array(fc.constantFrom(...pieces), { maxLength: 4 })
        .map((parts) => parts.join(""));
    const cors = text(
      "origins=a",
      "allowed-headers=x",
      ";origins=b",
      ",B",
      ";max-age=1",
      " ",
      "\\;",
    );
    const users = text("reader=a", ";writer=b", ",c", ";Reader=", " ");
    const policies = text(
      "prefix=a;expire-after-days=1",
      ",prefix=b;expire-after-days=0",
      ";is-live=t",
      "\\,",
    );
    const hosts = text("a", "B", ",", " ");
    const flags = fc.record(
      {
        cors,
        "delete-cors": cors,
        permissions: users,
        "delete-permissions": users,
        "lifecycle-policy": policies,
        "delete-lifecycle-policy": policies,
        "clear-lifecycle-policies": fc.boolean(),
        "custom-hostnames": hosts,
        "delete-custom-hostnames": hosts,
        "clear-custom-hostnames": fc.boolean(),
      },
      { requiredKeys: [] },
    );
    const spec = patchBucket({ next: true }, parseCommandLine(line));
    const copy = structuredClone(spec);

    fc.assert(
      fc.property(flags, (given) => {
        let once;
        try {
          once = patchBucket(spec, flagsSchema.parse(given));
        } catch (error) {
          expect(error).toBeInstanceOf(FlagError);
          expect(given).toHaveProperty([error.flag]);
          return;
        } finally {
          expect(spec).toStrictEqual(copy);
        }
        expect(once.next).toBe(true);
        expect(patchBucket(once, given)).toStrictEqual(once);
      }),
      { numRuns: 300 },
    );
  });
});
