import {
  isObject,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { startsWith } from "@/lib/patch/path";
import { chosenBranch, isShown, toSpec } from "./draft";
import { rowIds } from "./edits";
import { childField, type Context, type Field } from "./field";
import { isError, malformed, nestIssue, toIssue, type Issue } from "./issue";
import { listFindings } from "./list-findings";
import { remember } from "./remember";

const NONE: Issue[] = [];

/** The issues of a field that has a `judge`, and those that only its draft shows. */
export function judgedIssues(
  field: Field,
  draft: Slot,
  context: Context,
): Issue[] {
  const value = toSpec(field, draft, context);
  const inDraft = draftIssues(field, draft, context);
  const unreadable = inDraft.filter(isError);
  const judged = (value === undefined ? [] : (field.judge?.(value) ?? []))
    .map((finding) => toIssue(finding, field, draft, context))
    // Text that cannot be read leaves the value as it was.
    .filter(
      (issue) => !unreadable.some(({ path }) => startsWith(issue.path, path)),
    );
  return [...inDraft, ...judged];
}

function draftIssues(field: Field, draft: Slot, context: Context): Issue[] {
  if (typeof draft === "object" && draft) {
    return containerIssues(field, draft, context);
  }
  const fault =
    field.widget === "text" &&
    typeof draft === "string" &&
    field.unreadable?.(draft);
  if (!fault) return NONE;
  return malformed(fault).map((issue) => ({ ...issue, inView: true }));
}

const containerIssues = remember<Json[] | JsonObject, Issue[]>(
  (field, draft, context) => {
    if (field.widget === "group" && isObject(draft)) {
      const parts = Object.keys(draft).filter(
        (key) => typeof draft[key] === "object",
      );
      return parts.flatMap((key) => {
        const own = childField(field, key);
        if (!own || !isShown(own, key, draft)) return NONE;
        return draftIssues(own, draft[key], context).map((issue) =>
          nestIssue(issue, [key], [key]),
        );
      });
    }
    if (field.widget === "list" && Array.isArray(draft)) {
      const inRows = draft.flatMap((row, index) =>
        draftIssues(field.row, row, context).map((issue) =>
          nestIssue(issue, [index], [rowIds(draft)[index] ?? ""]),
        ),
      );
      // Only the judge may refuse a value.
      const rows = toSpec(field, draft, context);
      const unlimited = { ...field, min: undefined, max: undefined };
      const repeats = [...listFindings(unlimited, [rows ?? []].flat())].map(
        (finding) =>
          toIssue({ ...finding, severity: "warning" }, field, draft, context),
      );
      return [...inRows, ...repeats];
    }
    if (field.widget === "variant") {
      const branch = chosenBranch(field, draft);
      if (!branch) return NONE;
      return draftIssues(branch.field, branch.draft, context).map((issue) =>
        nestIssue(issue, [], ["branches", branch.name]),
      );
    }
    if (field.widget === "projection" && isObject(draft)) {
      return draftIssues(field.shown, draft.view, context).map((issue) => ({
        ...nestIssue(issue, [], ["view"]),
        path: [],
        fix: undefined,
      }));
    }
    return NONE;
  },
);
