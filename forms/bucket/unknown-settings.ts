import { folded } from "@/lib/formats/conform";
import type { Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Field, Finding } from "@/lib/schema/field";
import { unknownFields, type UnknownField } from "@/lib/schema/unknown-fields";

const MAX_FINDINGS = 50;

export function adviceOn({ key, known }: UnknownField): string {
  const meant = known.find((name) => folded(name) === folded(key));
  return meant
    ? `Did you mean ${literal(meant)}?`
    : `Remove it, or use one of ${known.map(literal).join(", ")}.`;
}

/** They are kept, but a misspelt `prefix` leaves a rule deleting everything. */
export function unknownSettings(root: Field, spec: Slot): Finding[] {
  const findings: Finding[] = [];
  for (const unknown of unknownFields(root, spec)) {
    const { key, parent } = unknown;
    // A filter has a sterner warning of its own.
    if (parent.at(-1) === "Filter" || parent.at(-1) === "And") continue;
    findings.push({
      path: [...parent, key],
      message: `S3 knows no setting ${literal(key)} here, so it has no effect. ${adviceOn(unknown)}`,
    });
    if (findings.length === MAX_FINDINGS) break;
  }
  return findings;
}
