/**
 * A draft is a spec as the form holds it. It differs in three places:
 * a variant is `{choice, branches}` and remembers every branch, a projection is
 * `{source, view}`, and a group keeps the values of its hidden fields.
 */
import {
  equal,
  isObject,
  keysOf,
  member,
  objectFrom,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import {
  branchOf,
  childField,
  initialValue,
  otherKeys,
  type Context,
  type Field,
  type FieldOf,
} from "./field";
import { keepTables, withoutEmptied } from "./open-table";

/**
 * Lists the fields that came with a value although their condition fails. A
 * verbatim group also has it if it came empty, and then stays when it is.
 */
export const KEPT = "~kept";

/**
 * The spec of each part of a draft. Edits copy only the path that they touch,
 * so this both makes `toSpec` cheap and returns untouched parts exactly.
 */
const specs = new WeakMap<object, Slot>();

export function toDraft(field: Field, spec: Slot, context: Context): Slot {
  const draft = open(field, spec, context);
  if (draft !== spec && typeof draft === "object" && draft !== null) {
    specs.set(draft, spec);
  }
  return draft;
}

function open(field: Field, spec: Slot, context: Context): Slot {
  if (field.verbatim && spec === undefined) return undefined;
  switch (field.widget) {
    case "group":
      return spec === undefined || isObject(spec)
        ? openGroup(field, spec, context)
        : spec;
    case "list":
      if (spec === undefined) return [];
      if (!Array.isArray(spec)) return spec;
      return spec.map((row) => toDraft(field.row, row, context) ?? null);
    case "variant": {
      const choice = branchOf(field, spec);
      const branches = Object.entries(field.branches).map(([name, branch]) => {
        const value = name === choice ? spec : initialValue(branch.field);
        return [name, toDraft(branch.field, value, context)] as const;
      });
      const unrecognised = choice === undefined ? spec : undefined;
      return { choice, branches: objectFrom(branches), unrecognised };
    }
    case "projection": {
      const view = toDraft(field.shown, field.read(spec, context), context);
      return { source: spec, view };
    }
    case "json":
      return field.open ? keepTables(spec) : spec;
    default:
      return spec;
  }
}

function openGroup(
  field: FieldOf<"group">,
  spec: JsonObject | undefined,
  context: Context,
): JsonObject {
  const value = spec && field.normalize ? field.normalize(spec) : spec;
  const siblings = isObject(value) ? value : {};
  let draft = { ...siblings };
  let conditional = false;

  for (const key in field.fields) {
    const child = field.fields[key];
    if (!child) continue;
    let own = member(value, key);
    if (child.when?.(siblings) === false) {
      conditional = true;
      // It is new to the user if it appears, as is a branch that they choose.
      if (own === undefined) own = initialValue(child);
    }
    // A group that is absent has no stored parts to return exactly.
    const opened = (spec ? toDraft : open)(child, own, context);
    if (opened === undefined) continue;
    // Assigning to a `__proto__` that it lacks would set its prototype.
    if (key === "__proto__") draft = { ...draft, [key]: opened };
    else draft[key] = opened;
  }

  for (const key of otherKeys(field, siblings)) {
    const child = childField(field, key);
    if (child) draft[key] = toDraft(child, siblings[key], context);
  }

  const marked = conditional || field.verbatim;
  const kept = marked ? keptFields(field, siblings) : undefined;
  return kept ? { ...draft, [KEPT]: kept } : draft;
}

/** What a draft of `spec` holds under `KEPT`. */
export function keptFields(field: FieldOf<"group">, spec: JsonObject) {
  const kept = Object.entries(field.fields)
    .filter(([key]) => member(spec, key) !== undefined)
    .filter(([, child]) => child.when?.(spec) === false)
    .filter(([key, child]) => !equal(member(spec, key), child.hiddenValue))
    .map(([key]) => key);
  const cameEmpty = field.verbatim && isVacant(field, spec);
  return kept.length > 0 || cameEmpty ? kept : undefined;
}

/** Whether a group shows, and so submits, its field `key`. */
export function isShown(field: Field, key: string, group: Slot): boolean {
  if (!field.when) return true;
  const kept = member(group, KEPT);
  return (
    field.when(siblingsFor(field, group)) ||
    (Array.isArray(kept) && kept.includes(key))
  );
}

function siblingsFor({ reads }: Field, group: Slot): JsonObject {
  if (!reads) return isObject(group) ? group : {};
  return objectFrom(
    Object.entries(reads).map(([key, sibling]) => [
      key,
      toSpec(sibling, member(group, key), {}),
    ]),
  );
}

/** The branch that a variant's draft has chosen. */
export function chosenBranch(field: FieldOf<"variant">, draft: Slot) {
  const name = member(draft, "choice");
  if (typeof name !== "string" || !Object.hasOwn(field.branches, name)) return;
  const branch = field.branches[name];
  const value = member(member(draft, "branches"), name);
  return branch && { name, field: branch.field, draft: value };
}

/** What submitting a draft would store. */
export function toSpec(field: Field, draft: Slot, context: Context): Slot {
  if (typeof draft !== "object" || draft === null) return draft;
  const known = specs.get(draft);
  if (known !== undefined || specs.has(draft)) return known;
  const spec = close(field, draft, context);
  if (spec !== draft) specs.set(draft, spec);
  return spec;
}

function close(field: Field, draft: Json[] | JsonObject, context: Context) {
  switch (field.widget) {
    case "group":
      return isObject(draft) ? closeGroup(field, draft, context) : draft;
    case "list":
      if (!Array.isArray(draft)) return draft;
      if (draft.length === 0 && field.optional && !field.verbatim)
        return undefined;
      return draft.map((row) => present(toSpec(field.row, row, context)));
    case "variant": {
      const branch = chosenBranch(field, draft);
      if (!branch) return member(draft, "unrecognised");
      return present(toSpec(branch.field, branch.draft, context));
    }
    case "projection": {
      const source = member(draft, "source");
      const view = toSpec(field.shown, member(draft, "view"), context);
      const { empty } = field.shown.shape;
      const untouched = equal(
        view ?? empty,
        field.read(source, context) ?? empty,
      );
      return untouched ? source : field.write(view, source, context);
    }
    case "json":
      return field.open ? withoutEmptied(draft) : draft;
    default:
      return draft;
  }
}

/** A row or a chosen branch exists, even while nothing in it is filled in. */
function present(spec: Slot): Json {
  return spec === undefined ? {} : spec;
}

function closeGroup(
  field: FieldOf<"group">,
  draft: JsonObject,
  context: Context,
): Slot {
  const spec = objectFrom(
    keysOf(draft).map((key) => {
      const child = childField(field, key);
      if (key === KEPT && Array.isArray(draft[key])) return [key, undefined];
      if (!child) return [key, draft[key]];
      if (!isShown(child, key, draft)) return [key, child.hiddenValue];
      return [key, toSpec(child, draft[key], context)];
    }),
  );
  if (field.verbatim && Object.hasOwn(draft, KEPT)) return spec;
  return field.optional && isVacant(field, spec) ? undefined : spec;
}

/** Whether a value holds nothing but the lists and groups that it must have. */
function isVacant(field: Field | undefined, spec: Slot): boolean {
  if (field?.widget === "list") return equal(spec, []);
  return (
    field?.widget === "group" &&
    isObject(spec) &&
    keysOf(spec).every((key) => {
      const child = childField(field, key);
      const chosen = child?.optional || !Object.hasOwn(field.fields, key);
      return !(field.verbatim && chosen) && isVacant(child, spec[key]);
    })
  );
}

/** `toSpec` for a whole form, whose value is always an object. */
export function toDocument(root: Field, draft: Slot, context: Context) {
  const spec = toSpec(root, draft, context);
  return isObject(spec) ? spec : {};
}
