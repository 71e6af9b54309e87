import { member, type Json, type Slot } from "@/lib/patch/json";
import { getAt, toPointer, type Path } from "@/lib/patch/path";
import { describeValue, literal } from "@/lib/schema/describe";
import {
  branchOf,
  childField,
  initialValue,
  type Field,
  type Finding,
  type Fix,
} from "@/lib/schema/field";
import { requiredMessage } from "@/lib/schema/messages";
import { explain } from "./explain";
import type { Fault } from "./fault";

const REMOVE: Fix = { label: "Remove", value: undefined };

/** Faults in the product's words, each once. A wrong type hides the rest. */
export function toFindings(
  root: Field,
  spec: Json,
  faults: Fault[],
): Finding[] {
  const mistyped = new Set(
    faults.filter((f) => f.problem === "type").map((f) => toPointer(f.path)),
  );
  const findings = new Map<string, Finding>();
  for (const fault of faults) {
    const pointer = toPointer(fault.path);
    if (fault.problem !== "type" && mistyped.has(pointer)) continue;
    const finding = toFinding(root, spec, fault);
    findings.set(`${pointer} ${finding.message}`, finding);
  }
  return [...findings.values()];
}

function toFinding(root: Field, spec: Json, fault: Fault): Finding {
  const { path, problem } = fault;
  const { field, rest } = fieldAt(root, spec, path);
  const about = rest.length > 0 ? literal(toPointer(rest)) : undefined;
  if (problem === "required" && !about) {
    return { path, message: requiredMessage(field), fix: fillIn(field) };
  }
  const removable = ["unknown", "never", "unique"].includes(problem);
  return {
    path,
    about,
    message: explain(fault, getAt(spec, path)),
    fix: removable && path.length > 0 ? REMOVE : undefined,
  };
}

function fillIn(field: Field): Fix | undefined {
  const value = initialValue({ ...field, optional: false });
  if (value === undefined) return undefined;
  const isScalar = typeof value !== "object";
  const label = isScalar
    ? `Set it to ${describeValue(field, value)}`
    : "Add it";
  return { label, value };
}

/** The innermost field on a path, and what is left of the path. */
function fieldAt(
  field: Field,
  value: Slot,
  path: Path,
): { field: Field; rest: Path } {
  const [key, ...rest] = path;
  if (key === undefined) return { field, rest };
  if (field.widget === "variant") {
    const branch = field.branches[branchOf(field, value) ?? ""];
    if (branch) return fieldAt(branch.field, value, path);
  }
  if (field.widget === "projection" && field.locate) {
    const view = field.read(value, {});
    return fieldAt(field.shown, view, field.locate(path, value, view, {}));
  }
  if (field.widget === "list") {
    return fieldAt(field.row, getAt(value, [key]), rest);
  }
  const child = childField(field, String(key));
  return child
    ? fieldAt(child, member(value, String(key)), rest)
    : { field, rest: path };
}
