import {
  equal,
  isObject,
  member,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { chosenBranch, isShown, toDraft, toSpec } from "./draft";
import { rowIds } from "./edits";
import type { Context, Field, FieldOf } from "./field";
import {
  addressOf,
  isError,
  malformed,
  nestIssue,
  toIssue,
  type Issue,
} from "./issue";
import { parseJsonText } from "./json-text";
import { judgedIssues } from "./judged";
import { listFindings } from "./list-findings";
import { inSentence, requiredMessage, wrongTypeMessage } from "./messages";
import { remember } from "./remember";
import { schemaIssues } from "./schema-issues";
import { isSecret, isSecretReference, mayBeSecret } from "./secrets";
import { tolerateInherited } from "./tolerate";

const NONE: Issue[] = [];

const NO_LONGER_SECRET =
  "This was a secret, and a secret is never shown. Enter the value again.";

export function validate(field: Field, spec: Slot, context: Context): Issue[] {
  return validateDraft(field, toDraft(field, spec, context), context);
}

/** After an edit, this costs only as much as the rows on the way to it. */
export function validateDraft(
  field: Field,
  draft: Slot,
  context: Context,
): Issue[] {
  return typeof draft === "object" && draft && CONTAINERS.has(field.widget)
    ? inspectOnce(field, draft, context)
    : inspect(field, draft, context);
}

const CONTAINERS = new Set(["group", "list", "variant", "projection"]);

/** Edits copy only the path that they touch, so all other results still hold. */
const inspectOnce = remember<Json[] | JsonObject, Issue[]>(inspect);

function inspect(field: Field, draft: Slot, context: Context): Issue[] {
  if (field.judge) return judgedIssues(field, draft, context);
  const value = toSpec(field, draft, context);
  if (field.widget === "projection") {
    const inView = inspectView(field, draft, context);
    if (inView.some(isError)) return inView;
  }
  if (value === undefined || isBlank(field, value)) {
    if (field.optional) return NONE;
    if (field.widget !== "group") return malformed(requiredMessage(field));
  }

  // Its value was checked when it was entered.
  if (mayBeSecret(field) && isSecretReference(value)) return NONE;

  const issues = inspectParts(field, draft, value, context);
  if (value === undefined && issues.length === 0) {
    return malformed(requiredMessage(field));
  }
  if (!field.rules || value === undefined) return issues;
  if (issues.some((issue) => issue.malformed)) return issues;

  const all = [...issues];
  for (const rule of field.rules) {
    for (const finding of rule(value, context)) {
      all.push(toIssue(finding, field, draft, context));
    }
  }
  return all;
}

/** Neither "" nor an empty set satisfies a required field. */
function isBlank(field: Field, value: Json): boolean {
  if (field.optional) return false;
  if (field.shape.type === "set") return Array.isArray(value) && !value.length;
  return value === "" && !(field.widget === "text" && field.blank);
}

function inspectParts(
  field: Field,
  draft: Slot,
  value: Slot,
  context: Context,
): Issue[] {
  switch (field.widget) {
    case "group":
      return isObject(draft)
        ? inspectGroup(field, draft, context)
        : malformed(wrongTypeMessage("object", draft));
    case "list":
      return Array.isArray(draft)
        ? inspectList(field, draft, context)
        : malformed(wrongTypeMessage("array", draft));
    case "variant":
      return inspectVariant(field, draft, context);
    case "projection":
      if (field.jsonLabel && typeof value === "string") {
        const { error } = parseJsonText(value);
        if (error) return malformed(error);
      }
      return validate(field.stored, value, context).map((issue) => ({
        ...issue,
        address: addressOf(field, draft, issue.path, context),
      }));
    default:
      return inspectInput(field, value);
  }
}

function inspectInput(field: Field, value: Slot): Issue[] {
  // A JSON editor holds its text for as long as that does not parse.
  if (field.widget === "json" && typeof value === "string") {
    const { error } = parseJsonText(value);
    if (error) return malformed(error);
  }
  return schemaIssues(field.schema, value);
}

function inspectGroup(
  field: FieldOf<"group">,
  draft: JsonObject,
  context: Context,
) {
  const issues: Issue[] = [];
  for (const key in field.fields) {
    const child = field.fields[key];
    if (!child || !isShown(child, key, draft)) continue;
    const own = member(draft, key);
    const exposed =
      mayBeSecret(child) && isSecretReference(own) && !isSecret(child, draft);
    const found = exposed
      ? malformed(NO_LONGER_SECRET)
      : validateDraft(child, own, context);
    for (const issue of found) {
      issues.push(nestIssue(issue, [key], [key]));
    }
  }
  return issues.length > 0 ? issues : NONE;
}

function inspectList(field: FieldOf<"list">, rows: Json[], context: Context) {
  const issues: Issue[] = [];
  rows.forEach((row, index) => {
    for (const issue of validateDraft(field.row, row, context)) {
      issues.push(nestIssue(issue, [index], [rowIds(rows)[index] ?? ""]));
    }
  });
  const specs = toSpec(field, rows, context);
  for (const finding of listFindings(
    field,
    Array.isArray(specs) ? specs : [],
  )) {
    issues.push(toIssue(finding, field, rows, context));
  }
  return issues;
}

function inspectVariant(
  field: FieldOf<"variant">,
  draft: Slot,
  context: Context,
) {
  const branch = chosenBranch(field, draft);
  if (!branch) {
    const labels = Object.values(field.branches).map((b) => b.field.label);
    return malformed(`Choose one of: ${labels.map(inSentence).join("; ")}.`);
  }
  return validateDraft(branch.field, branch.draft, context).map((issue) =>
    issue.address.length > 0
      ? nestIssue(issue, [], ["branches", branch.name])
      : issue,
  );
}

/** A view can hold what its stored value cannot, such as one key twice. */
function inspectView(
  field: FieldOf<"projection">,
  draft: Slot,
  context: Context,
): Issue[] {
  const source = member(draft, "source");
  const view = member(draft, "view");
  const before = field.read(source, context);
  const after = toSpec(field.shown, view, context);
  if (equal(before, after)) return NONE;

  return tolerateInherited(
    validateDraft(field.shown, view, context),
    { shape: field.shown.shape, before, after },
    () => validate(field.shown, before, context),
  ).map(({ address, message, severity }) => ({
    path: [],
    address: address.length > 0 ? ["view", ...address] : [],
    message,
    severity,
    malformed: true,
    inView: true,
  }));
}
