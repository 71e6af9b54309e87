import * as z from "zod";
import type { Json } from "@/lib/patch/json";
import { optional, text } from "@/lib/schema/inputs";
import { textAt } from "./members";

const MAX_LENGTH = 255;

export const ruleId = optional(
  text({
    label: "ID",
    help: "A name for the rule. It has no effect on what the rule does.",
    mono: true,
    schema: z.string().max(MAX_LENGTH),
  }),
);

/** `wanted`, numbered if another rule has it: "logs", "logs-2", "logs-3". */
export function unusedId(wanted: string, others: Json[]): string {
  const taken = new Set(others.map((rule) => textAt(rule, "ID")));
  const stem = wanted.replace(/-\d{1,2}$/, "");
  let id = wanted;
  for (let number = 2; taken.has(id); number++) {
    const suffix = `-${number}`;
    id = stem.slice(0, MAX_LENGTH - suffix.length) + suffix;
  }
  return id;
}
