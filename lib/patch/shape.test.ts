import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { arbitraryJson, damaged } from "@/e2e/arbitrary-json";
import { diff } from "./diff";
import { stableText } from "./json";
import { merge, respell } from "./merge";
import { canonicalText, same, VALUE } from "./shape";

const lower = (value) =>
  typeof value === "string" ? value.toLowerCase() : value;
const list = (members, keys, ordered) => ({
  type: "list",
  row: { type: "object", members },
  keys,
  ordered,
  empty: [],
});
const row = {
  id: { ...VALUE, normalize: lower },
  set: { type: "set", empty: [] },
  on: { ...VALUE, empty: false },
};
const shape = {
  type: "object",
  members: {
    keyed: list({ ...row, inner: list(row, [], false) }, ["id", "n"], false),
    ordered: list(row, ["id"], true),
  },
};

// Few values, so that keys and whole rows often repeat.
const partial = (members) =>
  fc.record(members, { requiredKeys: [], noNullPrototype: true });
const members = {
  id: fc.constantFrom("a", "A", "b", "c"),
  n: fc.constantFrom(1, 2, "1"),
  set: fc.array(fc.constantFrom("x", "y"), { maxLength: 3 }),
  on: fc.boolean(),
};
const rows = (each) => fc.array(partial(each), { maxLength: 4 });
const document = partial({
  keyed: rows({ ...members, inner: rows(members) }),
  ordered: rows(members),
});

/** The same document as a server might return it. */
function reworded(spec, { sort }) {
  const flip = (items = []) => (sort ? items.toReversed() : items);
  const reword = ({ id, set = [], on = false, ...rest }) => ({
    ...rest,
    ...(id && { id: id.toUpperCase() }),
    set: set.toReversed(),
    on,
  });
  return {
    ordered: (spec.ordered ?? []).map(reword),
    keyed: flip(spec.keyed).map((row) => ({
      ...reword(row),
      inner: flip(row.inner).map(reword),
    })),
  };
}

const junk = arbitraryJson(["keyed", "ordered", "id", "set", "inner"]).value;
const nearPair = document.chain((spec) =>
  fc.tuple(damaged(spec, junk), damaged(reworded(spec, { sort: true }), junk)),
);
const pair = fc.oneof(
  nearPair,
  document.chain((spec) => fc.tuple(fc.constant(spec), damaged(spec, junk))),
  fc.tuple(document, document),
  fc.tuple(junk, junk),
);
const never = () => expect.unreachable("There should be no conflict.");

describe("two documents", () => {
  it("are the same exactly when their canonical texts are", () => {
    fc.assert(
      fc.property(pair, ([a, b]) => {
        const agree = canonicalText(shape, a) === canonicalText(shape, b);
        expect(same(shape, a, b)).toBe(agree);
        expect(same(shape, b, a)).toBe(agree);
      }),
      { numRuns: 1500 },
    );
  });

  it("are the same however a server sorts and spells them", () => {
    fc.assert(
      fc.property(document, (spec) => {
        expect(same(shape, spec, reworded(spec, { sort: true }))).toBe(true);
      }),
    );
  });

  it("differ in the order of an ordered list, and in a repeated row", () => {
    const [a, b] = [{ id: "a" }, { id: "b" }];
    expect(same(shape, { ordered: [a, b] }, { ordered: [b, a] })).toBe(false);
    expect(same(shape, { keyed: [a, a, b] }, { keyed: [a, b, b] })).toBe(false);
  });
});

describe("respelling", () => {
  it("returns the known document when the server only reworded it", () => {
    fc.assert(
      fc.property(document, (spec) => {
        const live = reworded(spec, { sort: true });
        expect(respell(shape, live, spec)).toBe(spec);
      }),
    );
  });

  it("never changes what the live document means", () => {
    fc.assert(
      fc.property(pair, ([known, live]) => {
        const respelled = respell(shape, live, known);
        expect(canonicalText(shape, respelled)).toBe(
          canonicalText(shape, live),
        );
      }),
      { numRuns: 1500 },
    );
  });

  it("keeps my order and spelling around a real change", () => {
    const known = { keyed: [{ id: "b", set: ["y", "x"] }, { id: "a" }] };
    const live = {
      keyed: [
        { id: "A", on: true },
        { id: "B", set: ["x", "y"] },
      ],
    };
    expect(respell(shape, live, known)).toEqual({
      keyed: [
        { id: "b", set: ["y", "x"] },
        { id: "a", on: true },
      ],
    });
  });
});

describe("the differences", () => {
  it("are none exactly when the respelled document means the same", () => {
    fc.assert(
      fc.property(pair, ([a, b]) => {
        const found = diff(shape, a, respell(shape, b, a));
        expect(found.length === 0).toBe(same(shape, a, b));
        if (!same(shape, a, b)) expect(diff(shape, a, b)).not.toEqual([]);
      }),
      { numRuns: 1500 },
    );
  });

  it("leave out spelling, and show sorting only as a move", () => {
    fc.assert(
      fc.property(document, (spec) => {
        expect(diff(shape, spec, reworded(spec, { sort: false }))).toEqual([]);
        for (const found of diff(shape, spec, reworded(spec, { sort: true }))) {
          expect(found.action).toBe("reorder");
        }
      }),
    );
  });

  it("show removing one of two identical rows as just that", () => {
    const [a, b] = [{ n: 1 }, { n: 2 }];
    expect(
      diff(shape, { ordered: [a, b, a] }, { ordered: [b, a] }),
    ).toMatchObject([{ action: "remove", path: ["ordered", 0] }]);
  });
});

describe("merging any documents", () => {
  const run = (base, mine, theirs, settle = never) =>
    merge(shape, { base, mine, theirs }, settle);

  it("gives the edited side when only one side edited, or both alike", () => {
    fc.assert(
      fc.property(pair, ([base, edited]) => {
        expect(run(base, edited, structuredClone(base))).toBe(edited);
        expect(run(base, edited, structuredClone(edited))).toBe(edited);
        const theirs = run(base, structuredClone(base), edited);
        expect(same(shape, theirs, edited)).toBe(true);
      }),
    );
  });

  it("gives each conflict its own path, and changes no input", () => {
    const triple = fc.oneof(
      fc.tuple(document, document, document),
      document.chain((spec) =>
        fc.tuple(fc.constant(spec), damaged(spec, junk), damaged(spec, junk)),
      ),
    );
    fc.assert(
      fc.property(triple, (versions) => {
        const inputs = stableText(versions);
        const paths = [];
        run(...versions, ({ path }) => {
          paths.push(JSON.stringify(path));
          return "theirs";
        });
        expect(new Set(paths).size).toBe(paths.length);
        expect(stableText(versions)).toBe(inputs);
      }),
      { numRuns: 1500 },
    );
  });
});
