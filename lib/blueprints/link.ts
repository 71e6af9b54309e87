import Range from "semver/classes/range";
import type { JsonObject } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";
import { BlueprintError } from "./blueprint-error";
import { inDependencyOrder } from "./order";
import {
  blueprintSchema,
  componentSchema,
  componentUseSchema,
  type Blueprint,
  type Component,
} from "./schema";
import { isInRange } from "./selection";

/** Finds a component that several blueprints share. */
export type FindComponent = (name: string) => Component | undefined;

export interface Linked {
  blueprint: Blueprint;
  /** By a component's name: where the document has it, or asks for it. */
  origins: Map<string, { path: Path; shared: boolean }>;
}

const MAX_COMPONENTS = 100;

/** Takes in the components that a document of the right shape names. */
export function linkBlueprint(
  document: JsonObject,
  find: FindComponent,
): Linked {
  const source = blueprintSchema.parse(document);
  const components: Component[] = [];
  const origins: Linked["origins"] = new Map();
  const pathOf = (name: string) => origins.get(name)?.path ?? [];

  function add(component: Component, path: Path, shared: boolean) {
    const { name } = component;
    if (origins.has(name)) {
      throw new BlueprintError(`${literal(name)} is listed twice.`, path);
    }
    if (components.push(component) > MAX_COMPONENTS) {
      const message = `This makes more than ${MAX_COMPONENTS} components.`;
      throw new BlueprintError(message, path);
    }
    origins.set(name, { path, shared });
  }

  for (const [index, entry] of source.components.entries()) {
    const at = ["components", index];
    if ("use" in entry) add(used(entry, find, at), at, true);
    else add(componentSchema.parse(entry), at, false);
  }

  // The list grows as it is walked, until nothing that is required is missing.
  for (const { name, requires } of components) {
    for (const [needed, range] of Object.entries(requires)) {
      const at = [...pathOf(name), "requires", needed];
      const own = components.find((other) => other.name === needed);
      const found = own ?? find(needed);
      const shared = inRange(found, needed, range, literal(name), at);
      if (!own) add({ ...shared, selection: "optional" }, at, true);
    }
  }

  // A shared component may rule out others that this instance does not have.
  for (const { name, conflicts } of components) {
    if (origins.get(name)?.shared) continue;
    for (const other of Object.keys(conflicts)) {
      if (other !== name && origins.has(other)) continue;
      const message = `This blueprint has no other component named ${literal(other)}.`;
      throw new BlueprintError(message, [...pathOf(name), "conflicts", other]);
    }
  }
  const ordered = inDependencyOrder(components, pathOf);
  return { blueprint: { ...source, components: ordered }, origins };
}

function used(entry: JsonObject, find: FindComponent, at: Path): Component {
  const { use, version, ...own } = componentUseSchema.parse(entry);
  const shared = inRange(find(use), use, version, "This blueprint", at);
  const parameters = Object.keys(shared.with);
  const stray = Object.keys(own.with).find((key) => !parameters.includes(key));
  if (stray !== undefined) {
    const message = `${literal(use)} has no parameter ${literal(stray)}. It has ${listed(parameters.map(literal)) || "none"}.`;
    throw new BlueprintError(message, [...at, "with", stray]);
  }

  const requires = { ...shared.requires };
  for (const [name, range] of Object.entries(own.requires)) {
    const asked = Object.hasOwn(requires, name) && requires[name];
    requires[name] = asked ? bothRanges(asked, range) : range;
  }
  const conditions = [shared.when, own.when].filter((when) => !!when);
  return {
    ...shared,
    selection: own.selection ?? shared.selection,
    when: conditions.length > 1 ? { all: conditions } : conditions[0],
    requires,
    with: { ...shared.with, ...own.with },
  };
}

/** A blueprint can narrow what a shared component asks for, but not widen it. */
function bothRanges(first: string, second: string): string {
  const parts = (range: string) => new Range(range).range.split("||");
  return parts(first)
    .flatMap((one) => parts(second).map((other) => `${one} ${other}`.trim()))
    .join(" || ");
}

function inRange(
  found: Component | undefined,
  name: string,
  range: string,
  needer: string,
  at: Path,
): Component {
  const exists = found?.name === name;
  if (exists && isInRange(found, range)) return found;
  const instead = exists
    ? `its version is ${literal(found.version)}`
    : "there is no such component";
  const wanted = [name, range].filter((part) => part !== "*").map(literal);
  const message = `${needer} requires ${wanted.join(" ")}, but ${instead}.`;
  throw new BlueprintError(message, at);
}
