import fc from "fast-check";
import { applyPatch } from "diff";
import { expect, test } from "vitest";
import { mergeLines, unifiedDiff } from "./line-changes";

const texts = fc
  .array(fc.constantFrom("a\n", "b\n", "c\n", "# d\n", "\n", "e"))
  .map((lines) => lines.join(""));

test("edits to neighbouring lines both survive", () => {
  expect(
    mergeLines({
      base: "a: 1\nb: 2\n",
      mine: "a: 5\nb: 2\n",
      theirs: "# top\na: 1\nb: 2 # why\n",
    }),
  ).toEqual({ text: "# top\na: 5\nb: 2 # why\n", clashed: false });
});

test("edits to the same line clash, and mine is given", () => {
  expect(
    mergeLines({ base: "a: 1\n", mine: "a: 5\n", theirs: "a: 1 # why\n" }),
  ).toEqual({ text: "a: 5\n", clashed: true });
});

test("an edit that only one side made, or both alike, is taken once", () => {
  fc.assert(
    fc.property(texts, texts, (base, text) => {
      for (const [mine, theirs] of [
        [text, base],
        [base, text],
        [text, text],
      ]) {
        expect(mergeLines({ base, mine, theirs })).toEqual({
          text,
          clashed: false,
        });
      }
    }),
  );
});

test("the diff that a review shows leads to the text that is written", () => {
  fc.assert(
    fc.property(texts, texts, (before, after) => {
      fc.pre(before !== after && before !== "" && after !== "");
      const patch = `${unifiedDiff(before, after).join("\n")}\n`;
      expect(applyPatch(before, patch)).toBe(after);
    }),
  );
});
