import fc from "fast-check";
import { expect, test } from "vitest";
import { exactForm } from "@/forms/custom/exact-form";
import { readFormSource } from "@/forms/custom/sources";
import { validate } from "@/lib/schema/validate";

test("any sample satisfies the form that is inferred from it", () => {
  const key = fc.constantFrom(
    "name",
    "id",
    "port",
    "url",
    "token",
    "labels",
    "a.b",
    "__proto__",
  );
  const { object } = fc.letrec((tie) => ({
    object: fc.dictionary(key, tie("value"), { minKeys: 1, maxKeys: 4 }),
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, true, 1, 0.5, "", "a", "a\nb", "https://a.io"),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.array(tie("object"), { maxLength: 3 }),
      tie("object"),
    ),
  }));
  fc.assert(
    fc.property(object, (sample) => {
      const text = JSON.stringify(sample);
      const files = { "a.json": text };
      const { definition } = readFormSource({
        kind: "a",
        type: "sample",
        files,
      });
      const issues = validate(exactForm(definition).root, JSON.parse(text), {});
      expect(issues.filter(({ severity }) => severity === "error")).toEqual([]);
    }),
    { numRuns: 15 },
  );
});
