import type { JsonObject } from "@/lib/patch/json";
import type { Context, Finding } from "@/lib/schema/field";
import { oneSpelling } from "./combinations";
import { idleRules } from "./idle-rules";
import { missingRules } from "./missing-rules";

/** One early rule can put 999 others in the wrong. */
const MAX_FINDINGS = 50;

export function lifecycleChecks(spec: JsonObject, context: Context): Finding[] {
  return [
    ...oneSpelling(spec),
    ...firstFew(idleRules(spec)),
    ...firstFew(missingRules(spec, context)),
  ];
}

function* firstFew(findings: Iterable<Finding>): Iterable<Finding> {
  let shown = 0;
  for (const finding of findings) {
    if (shown++ === MAX_FINDINGS) {
      const message = `There are more warnings like these. They show once the first ${MAX_FINDINGS} are dealt with.`;
      return yield { path: ["lifecycle"], message };
    }
    yield finding;
  }
}
