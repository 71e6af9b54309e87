import { isObject, member, type Slot } from "@/lib/patch/json";
import { toPointer, type Path } from "@/lib/patch/path";
import { chosenBranch, toSpec } from "./draft";
import { rowIds, type Address } from "./edits";
import {
  childField,
  type Context,
  type Field,
  type Finding,
  type Fix,
} from "./field";

export interface Issue {
  /** Where it is in the spec. */
  path: Path;
  /** Where it shows in the draft. */
  address: Address;
  message: string;
  severity: "error" | "warning";
  fix?: Required<Fix>;
  /** Names the part that it is about, where one control shows many. */
  about?: string;
  /** The value is missing or of the wrong type, so rules cannot trust it. */
  malformed?: boolean;
  /** It is about a projection's view, which the spec does not show. */
  inView?: boolean;
}

export const isError = (issue: { severity: string }) =>
  issue.severity === "error";

/** The only issue of a value that is missing or of the wrong type. */
export function malformed(message: string): Issue[] {
  return [
    { path: [], address: [], message, severity: "error", malformed: true },
  ];
}

/** An issue as the API reports it. */
export function reportIssue({ path, message, severity }: Issue) {
  return { pointer: toPointer(path), message, severity };
}

/** An issue of a child, as its parent sees it. */
export function nestIssue(issue: Issue, path: Path, address: Address): Issue {
  const { fix } = issue;
  return {
    ...issue,
    path: [...path, ...issue.path],
    address: [...address, ...issue.address],
    fix: fix && { ...fix, path: [...path, ...fix.path] },
  };
}

export function toIssue(
  finding: Finding,
  field: Field,
  draft: Slot,
  context: Context,
): Issue {
  const { path = [], shownAt = path, message, severity = "error" } = finding;
  const { fix, about } = finding;
  const address = addressOf(field, draft, shownAt, context);
  const placed = fix && { ...fix, path: fix.path ?? path };
  return { path, address, message, severity, fix: placed, about };
}

/** The control that shows a path of the spec, or else its nearest container. */
export function addressOf(
  field: Field,
  draft: Slot,
  path: Path,
  context: Context,
): Address {
  const [key, ...rest] = path;
  if (key === undefined && !field.verbatim) return [];
  const within = (prefix: Address, child: Field, value: Slot, tail: Path) => [
    ...prefix,
    ...addressOf(child, value, tail, context),
  ];

  if (field.widget === "json" && field.open) {
    // A list in it is one value.
    if (draft !== undefined && !isObject(draft)) return [];
    return within([String(key)], field, member(draft, String(key)), rest);
  }
  if (field.widget === "group" && isObject(draft) && key !== undefined) {
    const name = String(key);
    const child = childField(field, name);
    return child ? within([name], child, member(draft, name), rest) : [];
  }
  if (field.widget === "list" && Array.isArray(draft)) {
    const id = rowIds(draft)[Number(key)];
    return id ? within([id], field.row, draft[Number(key)], rest) : [];
  }
  if (field.widget === "variant") {
    const branch = chosenBranch(field, draft);
    if (!branch) return [];
    const inner = addressOf(branch.field, branch.draft, path, context);
    const isInput = field.verbatim && branch.field.widget !== "group";
    return inner.length > 0 || isInput
      ? ["branches", branch.name, ...inner]
      : [];
  }
  if (field.widget === "projection" && field.verbatim && !field.locate) {
    return ["view"];
  }
  if (field.widget === "projection" && field.locate) {
    const view = member(draft, "view");
    const shownPath = field.locate(
      path,
      toSpec(field, draft, context),
      toSpec(field.shown, view, context),
      context,
    );
    const inner = addressOf(field.shown, view, shownPath, context);
    return inner.length > 0 ? ["view", ...inner] : [];
  }
  return [];
}
