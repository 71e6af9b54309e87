import { equal, member, type Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { matchRows } from "@/lib/patch/rows";
import { same } from "@/lib/patch/shape";
import {
  branchOf,
  childField,
  otherKeys,
  type Context,
  type Field,
  type Finding,
} from "./field";
import { schemaIssues } from "./schema-issues";

/** What immutable fields and transition rules say about an edit. */
export function* transitions(
  field: Field,
  before: Slot,
  after: Slot,
  context: Context,
  path: Path,
): Iterable<Finding> {
  // Absence is a value where the back end assumes one, such as "not encrypted".
  const assumed =
    field.shape.type === "value" && field.shape.empty !== undefined;
  if ((before === undefined && !assumed) || equal(before, after)) return;

  if (field.immutable && !same(field.shape, before, after)) {
    const fix = { label: "Change it back", value: before };
    yield { path, message: field.immutable, fix };
  }
  const wellTyped = (value: Slot) =>
    value === undefined || schemaIssues(field.schema, value).length === 0;
  if (
    field.transition &&
    before !== undefined &&
    wellTyped(before) &&
    wellTyped(after)
  ) {
    for (const finding of field.transition(before, after, context)) {
      yield nestFinding(finding, path);
    }
  }

  if (field.widget === "projection") {
    yield* transitions(field.stored, before, after, context, path);
  } else if (field.widget === "group") {
    // An entry of a map may come and go, as a row may.
    const entries = otherKeys(field, after);
    for (const key of [...Object.keys(field.fields), ...entries]) {
      const [from, to] = [member(before, key), member(after, key)];
      const child = from !== to && childField(field, key);
      if (!child) continue;
      yield* transitions(child, from, to, context, [...path, key]);
    }
  } else if (field.widget === "variant") {
    const name = branchOf(field, before);
    const branch =
      name && name === branchOf(field, after) && field.branches[name];
    if (branch) yield* transitions(branch.field, before, after, context, path);
  } else if (field.widget === "list" && field.shape.type === "list") {
    if (!Array.isArray(before) || !Array.isArray(after)) return;
    if (!restrictsEdits(field.row)) return;
    for (const [i, origin] of matchRows(field.shape, before, after).entries()) {
      if (origin === undefined || before[origin] === after[i]) continue;
      yield* transitions(field.row, before[origin], after[i], context, [
        ...path,
        i,
      ]);
    }
  }
}

/** Whether there is anything to find in a field, before rows are matched. */
function restrictsEdits(field: Field): boolean {
  if (field.immutable || field.transition) return true;
  switch (field.widget) {
    case "group":
      return (
        field.others !== undefined ||
        Object.values(field.fields).some(restrictsEdits)
      );
    case "variant":
      return Object.values(field.branches).some((b) => restrictsEdits(b.field));
    case "list":
      return restrictsEdits(field.row);
    case "projection":
      return restrictsEdits(field.stored);
    default:
      return false;
  }
}

function nestFinding(finding: Finding, prefix: Path): Finding {
  const { path = [], shownAt = path, fix } = finding;
  return {
    ...finding,
    path: [...prefix, ...path],
    shownAt: [...prefix, ...shownAt],
    fix: fix && { ...fix, path: [...prefix, ...(fix.path ?? path)] },
  };
}
