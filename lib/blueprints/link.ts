import { satisfies } from "semver";
import type * as z from "zod";
import type { Json, JsonObject } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { schemaIssues } from "@/lib/schema/schema-issues";
import { BlueprintError } from "./blueprint-error";
import { COMPONENTS_KEY } from "./inputs";
import { inDependencyOrder } from "./order";
import {
  blueprintSchema,
  componentSchema,
  componentUseSchema,
  type Blueprint,
  type Component,
} from "./schema";

/** Finds a component that several blueprints share. */
export type FindComponent = (name: string) => Component | undefined;

function parse<T>(schema: z.ZodType<T>, value: Json, at: Path = []): T {
  const [issue] = schemaIssues(schema, value);
  if (issue) throw new BlueprintError(issue.message, [...at, ...issue.path]);
  return schema.parse(value);
}

export function toComponent(document: JsonObject): Component {
  return parse(componentSchema, document);
}

/** Checks a blueprint's document, and takes in the components that it names. */
export function linkBlueprint(
  document: JsonObject,
  find: FindComponent,
): Blueprint {
  const source = parse(blueprintSchema, document);
  refuseRepeats(source);
  const components = source.components.map((entry, index) =>
    "use" in entry
      ? used(entry, find, ["components", index])
      : parse(componentSchema, entry, ["components", index]),
  );

  // The list grows as it is walked, until nothing that is required is missing.
  for (const [index, { name, requires }] of components.entries()) {
    const at = ["components", Math.min(index, source.components.length - 1)];
    if (components.findIndex((other) => other.name === name) < index) {
      throw new BlueprintError(`${literal(name)} is listed twice.`, at);
    }
    for (const [needed, range] of Object.entries(requires)) {
      const listed = components.find((other) => other.name === needed);
      const found = listed ?? find(needed);
      const shared = inRange(found, needed, range, literal(name), at);
      if (!listed) components.push({ ...shared, selection: "optional" });
    }
  }
  return { ...source, components: inDependencyOrder(components) };
}

function used(entry: JsonObject, find: FindComponent, at: Path): Component {
  const { use, version, ...own } = parse(componentUseSchema, entry, at);
  const shared = inRange(find(use), use, version, "This blueprint", at);
  const conditions = [shared.when, own.when].filter((when) => !!when);
  return {
    ...shared,
    selection: own.selection ?? shared.selection,
    when: conditions.length > 1 ? { all: conditions } : conditions[0],
    requires: { ...shared.requires, ...own.requires },
    with: { ...shared.with, ...own.with },
  };
}

function inRange(
  found: Component | undefined,
  name: string,
  range: string,
  needer: string,
  at: Path,
): Component {
  if (found && satisfies(found.version, range)) return found;
  const instead = found
    ? `its version is ${literal(found.version)}`
    : "there is no such component";
  const message = `${needer} requires ${literal(name)} ${literal(range)}, but ${instead}.`;
  throw new BlueprintError(message, at);
}

function refuseRepeats({ steps }: Pick<Blueprint, "steps">) {
  const taken = {
    ids: ["target", "components", "review"],
    keys: [COMPONENTS_KEY],
  };
  const take = (names: string[], name: string, path: Path) => {
    if (names.includes(name)) {
      throw new BlueprintError(`The name ${literal(name)} is taken.`, path);
    }
    names.push(name);
  };
  for (const [index, { id, inputs }] of steps.entries()) {
    take(taken.ids, id, ["steps", index, "id"]);
    for (const key of Object.keys(inputs)) {
      take(taken.keys, key, ["steps", index, "inputs", key]);
    }
  }
}
