/** What a new resource gets from its workspace's defaults. */
import type { EditableForm } from "@/forms/resource-form";
import type { Sources } from "@/lib/layers/interpolation";
import {
  isObject,
  member,
  withMember,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { childField } from "@/lib/schema/field";
import type { Defaults } from "@/lib/schema/form";
import { isError } from "@/lib/schema/issue";
import { validate } from "@/lib/schema/validate";
import {
  ENVIRONMENTS,
  resolveDefaults,
  type Environment,
  type ResolvedDefaults,
} from "./layers";

/** One default, in a kind's own terms. */
export interface Prefill {
  key: keyof Defaults;
  /** The top-level field that takes it. */
  field: string;
  /** Absent if it is not meant for this kind, as another provider's region. */
  value: Slot;
  /** Why it cannot be used, although it is meant for this kind. */
  fault?: string;
}

export function prefillsOf(
  { form, context }: EditableForm,
  { values, faults }: Pick<ResolvedDefaults, "values" | "faults">,
): Prefill[] {
  function take<Key extends keyof Defaults>(key: Key): Prefill[] {
    const taker = form.defaults?.[key];
    const given = values[key];
    const target = taker && childField(form.root, taker.field);
    if (!target || given === undefined) return [];
    const { field } = taker;
    if (context.lacks?.includes(field)) return [];
    if (Array.isArray(given) && given.length === 0) return [];

    const unresolved = faults.find(({ path }) => path[0] === key);
    if (unresolved) {
      return [{ key, field, value: undefined, fault: unresolved.message }];
    }
    const value = taker.from(given);
    const issue = value && validate(target, value, context).find(isError);
    const fault = issue
      ? `It does not suit this kind's ${literal(field)}. ${issue.message}`
      : undefined;
    return [{ key, field, value, fault }];
  }
  return [...take("region"), ...take("labels"), ...take("origins")];
}

export const isUsable = ({ value, fault }: Prefill) =>
  value !== undefined && fault === undefined;

export interface WorkspaceDefaults {
  document: JsonObject;
  sources: Sources;
}

/** By environment: its defaults, and what one kind makes of them. */
export type Offers = (environment: Environment) => {
  defaults: ResolvedDefaults;
  prefills: Prefill[];
};

/** Nothing if no environment has a default that is meant for this kind. */
export function offersFor(
  editable: EditableForm,
  { document, sources }: WorkspaceDefaults,
): Offers | undefined {
  const offers: Offers = (environment) => {
    const defaults = resolveDefaults(document, environment, sources);
    return { defaults, prefills: prefillsOf(editable, defaults) };
  };
  const all = ENVIRONMENTS.flatMap((name) => offers(name).prefills);
  return all.some(({ value, fault }) => value ?? fault) ? offers : undefined;
}

/** What `spec` gives wins, null included. Only labels add to what it gives. */
export function isWanted(spec: JsonObject, { key, field }: Prefill): boolean {
  const given = member(spec, field);
  return given === undefined || (key === "labels" && given !== null);
}

export function withPrefills(spec: JsonObject, prefills: Prefill[]) {
  return prefills
    .filter((prefill) => isUsable(prefill) && isWanted(spec, prefill))
    .reduce(
      (filled, { field, value = null }) =>
        withMember(filled, field, united(value, member(spec, field))),
      spec,
    );
}

/** Given rows come first, so that a pointer to a fault still finds its row. */
function united(defaults: Json, given: Slot): Json {
  if (isObject(defaults) && isObject(given)) return { ...defaults, ...given };
  if (!Array.isArray(defaults) || !Array.isArray(given)) {
    return given ?? defaults;
  }
  const keys = new Set(given.map((row) => member(row, "key")));
  return [...given, ...defaults.filter((row) => !keys.has(member(row, "key")))];
}
