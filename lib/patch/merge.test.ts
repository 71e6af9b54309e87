import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { merge } from "./merge";
import { canonicalText } from "./shape";

const row = { type: "object", members: { set: { type: "set", empty: [] } } };
const list = (keys, ordered = true) => ({
  type: "list",
  row,
  keys,
  ordered,
  empty: [],
});
const keyed = list(["id"]);
const keyless = list([]);

function run(shape, base, mine, theirs, side = "mine") {
  const conflicts = [];
  const merged = merge(shape, { base, mine, theirs }, (conflict) => {
    conflicts.push(conflict);
    return side;
  });
  return { merged, conflicts };
}

const cleanly = (merged) => ({ merged, conflicts: [] });
const ids = (text) => [...text].map((id) => ({ id, v: `value of ${id}` }));

describe("two people's edits", () => {
  // Each thing is edited by at most one of them.
  const editor = fc.constantFrom("nobody", "mine", "theirs");
  const plan = fc.array(
    fc.record({
      kind: fc.constantFrom("kept", "kept", "removed", "added", "renamed"),
      row: editor,
      field: editor,
      otherField: editor,
      clearedField: editor,
      addedMember: editor,
      removedMember: editor,
    }),
    { maxLength: 8 },
  );

  function version(rows, ...sides) {
    const by = (who) => sides.includes(who);
    return rows.flatMap(({ kind, row, ...edits }, n) => {
      if (kind === "removed" && by(row)) return [];
      if (kind === "added" && !by(row)) return [];
      // Whoever renames a row makes no other edit to it, but the other may.
      const edited = (who) =>
        by(who) && (kind === "kept" || (kind === "renamed" && who !== row));
      return {
        id: kind === "renamed" && by(row) ? `new-${n}` : `id-${n}`,
        a: edited(edits.field) ? "edited" : `a-${n}`,
        b: edited(edits.otherField) ? "edited" : `b-${n}`,
        ...(!edited(edits.clearedField) && { c: n }),
        set: [
          ...(edited(edits.removedMember) ? [] : ["old"]),
          ...(edited(edits.addedMember) ? ["new"] : []),
        ],
      };
    });
  }

  it("all survive when they touch different fields, rows and members", () => {
    fc.assert(
      fc.property(plan, fc.boolean(), (rows, sorted) => {
        const shape = list(["id"], false);
        const theirs = version(rows, "theirs");
        const { merged, conflicts } = run(
          shape,
          version(rows),
          version(rows, "mine"),
          sorted ? theirs.toReversed() : theirs,
        );
        expect(conflicts).toEqual([]);
        expect(canonicalText(shape, merged)).toBe(
          canonicalText(shape, version(rows, "mine", "theirs")),
        );
      }),
      { numRuns: 1000 },
    );
  });

  it("keep the order that each gave their rows", () => {
    fc.assert(
      fc.property(plan, (rows) => {
        const sides = [version(rows, "mine"), version(rows, "theirs")];
        const { merged, conflicts } = run(keyed, version(rows), ...sides);
        expect(conflicts).toEqual([]);
        const order = (these, among) =>
          these
            .map(({ id }) => id.split("-")[1])
            .filter((n) => among.some(({ id }) => id.endsWith(`-${n}`)));
        for (const side of sides) {
          expect(order(merged, side)).toEqual(order(side, merged));
        }
      }),
    );
  });

  it("conflict whenever they give one thing two fates", () => {
    const fates = fc.shuffledSubarray(["x", "y", "cleared", "row removed"], {
      minLength: 2,
      maxLength: 2,
    });
    const side = fc.constantFrom("mine", "theirs");
    fc.assert(
      fc.property(plan, fates, side, (rows, [myFate, theirFate], winner) => {
        const contested = (fate) => {
          if (fate === "row removed") return [];
          return [{ id: "it", ...(fate !== "cleared" && { a: fate }) }];
        };
        const { merged, conflicts } = run(
          keyed,
          [...contested("base"), ...version(rows)],
          [...contested(myFate), ...version(rows, "mine")],
          [...contested(theirFate), ...version(rows, "theirs")],
          winner,
        );
        expect(conflicts).toHaveLength(1);
        expect(merged.filter(({ id }) => id === "it")).toEqual(
          contested(winner === "mine" ? myFate : theirFate),
        );
      }),
    );
  });

  it("survive a move on one side and edits on the other", () => {
    const base = ids("abcdef");
    const moved = fc.shuffledSubarray(base, { minLength: base.length });
    fc.assert(
      fc.property(moved, fc.subarray(base), (order, picked) => {
        const edit = (rows) =>
          rows.map((row) => (picked.includes(row) ? { ...row, v: 1 } : row));
        const both = cleanly(edit(order));
        expect(run(keyed, base, order, edit(base))).toEqual(both);
        expect(run(keyed, base, edit(base), order)).toEqual(both);
      }),
    );
  });
});

describe("a row that both added", () => {
  it("is one row if they agree", () => {
    expect(run(keyed, ids("a"), ids("ax"), ids("axy"))).toEqual(
      cleanly(ids("axy")),
    );
  });

  it("is a conflict if they gave it different content", () => {
    const { conflicts } = run(keyed, [], [{ id: "x", v: 1 }], ids("x"));
    expect(conflicts).toMatchObject([{ about: "value", base: undefined }]);
  });

  it("is a conflict if they put it in different places that matter", () => {
    const { merged, conflicts } = run(keyed, ids("a"), ids("xa"), ids("ax"));
    expect(conflicts).toMatchObject([{ about: "order" }]);
    expect(merged).toEqual(ids("xa"));
  });
});

describe("renaming", () => {
  it("to two different names is a conflict, not two rows", () => {
    const named = (id) => [{ id, v: 1 }];
    const { merged, conflicts } = run(keyed, ...["a", "b", "c"].map(named));
    expect(conflicts).toMatchObject([{ path: [0, "id"] }]);
    expect(merged).toEqual(named("b"));
  });

  it("follows the stronger key when two rows swap names", () => {
    const shape = list(["path", "name"], false);
    const rows = (first, second, v) => [
      { path: "/1", name: first, v },
      { path: "/2", name: second },
    ];
    expect(
      run(shape, rows("a", "b", 0), rows("b", "a", 0), rows("a", "b", 1)),
    ).toEqual(cleanly(rows("b", "a", 1)));
  });

  it("is not assumed of an unrelated row that takes another's place", () => {
    const edited = [{ id: "a", v: "edited" }];
    const { conflicts } = run(keyed, ids("a"), ids("b"), edited);
    expect(conflicts).toMatchObject([{ mine: undefined, theirs: edited[0] }]);
  });
});

describe("rows without a key", () => {
  const base = [{ set: ["a"], age: 1, method: "GET" }, { other: true }];
  const first = (change) => [{ ...base[0], ...change }, base[1]];

  it("merge field by field", () => {
    expect(
      run(keyless, base, first({ age: 2 }), first({ set: ["a", "b"] })),
    ).toEqual(cleanly(first({ age: 2, set: ["a", "b"] })));
  });

  it("conflict on one field", () => {
    const found = run(keyless, base, first({ age: 2 }), first({ age: 3 }));
    expect(found.conflicts).toMatchObject([{ path: [0, "age"] }]);
  });

  it("keep a row that the other added, and lose one that they removed", () => {
    const added = { brand: "new" };
    expect(run(keyless, base, first({ age: 2 }), [base[0], added])).toEqual(
      cleanly([first({ age: 2 })[0], added]),
    );
  });
});

describe("removing", () => {
  it("a row that the other edited is a conflict, each at its own path", () => {
    const mine = [{ id: "b", v: "mine" }];
    const theirs = [{ id: "a", v: "theirs" }];
    const { conflicts } = run(keyed, ids("ab"), mine, theirs);
    expect(conflicts.map(({ path }) => path).sort()).toEqual([[0], [1]]);
  });

  it("a whole list spares a row that the other added to it", () => {
    expect(run(keyed, ids("a"), undefined, ids("ab"))).toEqual(
      cleanly(ids("b")),
    );
    expect(run(keyed, ids("ab"), undefined, ids("a"))).toEqual(
      cleanly(undefined),
    );
  });

  it("a row never leaves half of it behind", () => {
    const shape = { ...keyed, row: { ...row, empty: {} } };
    const theirs = [{ ...ids("a")[0], extra: 1 }];
    const { merged, conflicts } = run(shape, ids("a"), [], theirs);
    expect(conflicts).toHaveLength(1);
    expect(merged).toEqual([]);
  });
});

describe("moving rows", () => {
  it("in two different ways is a conflict where order matters", () => {
    const versions = ["abc", "bac", "acb"].map(ids);
    expect(run(keyed, ...versions, "theirs")).toMatchObject({
      merged: ids("acb"),
      conflicts: [{ about: "order", path: [] }],
    });
    expect(run(list(["id"], false), ...versions)).toEqual(cleanly(ids("bac")));
  });

  it("past a row that the other removed is no conflict", () => {
    expect(run(keyed, ...["abcd", "bacd", "bdc"].map(ids))).toEqual(
      cleanly(ids("bdc")),
    );
  });
});
