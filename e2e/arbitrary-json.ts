import fc from "fast-check";
import type { Json, JsonObject } from "@/lib/patch/json";

/** Keys that are mistaken for paths, indexes or inherited members. */
export const AWKWARD_KEYS = [
  "__proto__",
  "constructor",
  "toString",
  "length",
  "a.b",
  "a/b",
  "a[0]",
  "~1",
  "0",
  "",
];

/**
 * JSON over few keys and values, so that two samples overlap. `words` are used
 * as both, to reach deep into a form.
 */
export function arbitraryJson(words: string[] = [], { nulls = true } = {}) {
  const word = fc.constantFrom("a", "b", ...words, ...words, ...AWKWARD_KEYS);
  const scalar = fc.oneof(word, fc.constantFrom(0, 1, 300, -1.5, true, false));

  return fc.letrec<{ value: Json; object: JsonObject }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 5, depthSize: "large" },
      nulls ? fc.option(scalar) : scalar,
      fc.array(tie("value"), { maxLength: 3 }),
      tie("object"),
    ),
    object: fc
      .array(fc.tuple(word, tie("value")), { maxLength: 4 })
      .map((entries) => Object.fromEntries(entries)),
  }));
}

/** `value` with some of its parts replaced by junk, or left out. */
export function damaged(value: Json, junk: fc.Arbitrary<Json>) {
  const damage = (part: Json | undefined): fc.Arbitrary<Json | undefined> =>
    fc.oneof(
      { weight: 14, arbitrary: damaged(part ?? null, junk) },
      { weight: 1, arbitrary: junk },
      { weight: 1, arbitrary: fc.constant(undefined) },
    );

  let result: fc.Arbitrary<Json> = fc.constant(value);
  if (Array.isArray(value)) {
    result = fc
      .tuple(...value.map(damage))
      .map((rows) => rows.filter((row) => row !== undefined));
  } else if (typeof value === "object" && value !== null) {
    const members = Object.entries(value).map(([key, part]) =>
      fc.tuple(fc.constant(key), damage(part)),
    );
    result = fc
      .tuple(...members)
      .map((all) => Object.fromEntries(all.filter(([, v]) => v !== undefined)));
  }
  return result;
}
