import {
  isObject,
  objectFrom,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { BlueprintError } from "./blueprint-error";
import { holds } from "./conditions";
import type { Component } from "./schema";
import { isPending } from "./scope";
import { newBudget, substitute } from "./substitute";

export interface WantedResource {
  name: string;
  kind: string;
  connection: string | undefined;
  extend: boolean;
  spec: JsonObject;
}

export type Output = {
  key: string;
  label?: string;
  help?: string;
  as: Component["outputs"][string]["as"];
  value: Json;
};

/** A document to write in the format of its name, or a template's context. */
export type WantedFile = {
  name: string;
  values: JsonObject;
  template?: string;
};

export type HealthCheck = {
  description: string;
  /** Its name in the workspace. */
  resource: string;
  query: JsonObject;
  expect: JsonObject;
};

export type Unfolded = {
  resources: string[];
  outputs: Output[];
  files: WantedFile[];
  checks: HealthCheck[];
};

/**
 * Works a component out in order. `realize` plans or applies each resource, and
 * says what the rest of the component may know about it.
 */
export async function unfold(
  component: Component,
  given: JsonObject,
  realize: (resource: WantedResource) => Promise<JsonObject>,
): Promise<Unfolded> {
  const resources: JsonObject = {};
  const names = new Map<string, string>();
  const budget = newBudget();
  const parameters = objectFrom(
    Object.entries(component.with).map(([key, value]) => [
      key,
      value ?? undefined,
    ]),
  );
  const scope = {
    ...given,
    resources,
    with: substitute(parameters, given, { budget }),
  };
  const fill = (template: Slot, forShell = false) =>
    substitute(template, scope, { budget, forShell });
  const applies = ({ when }: { when?: Slot }) => holds(when, scope);

  function object(template: Slot): JsonObject {
    const value = fill(template) ?? {};
    if (isObject(value)) return value;
    const message = `${literal(component.name)} has a list or a single value where keys with values belong.`;
    throw new BlueprintError(message);
  }
  function text(template: string): string {
    const value = fill(template);
    if (typeof value === "string" && !isPending(value)) return value;
    const message = `${literal(template)} must give text that is known before anything is deployed.`;
    throw new BlueprintError(message);
  }

  for (const resource of component.resources) {
    if (!holds(resource.when, scope, refusePending)) continue;
    const name = text(resource.name);
    names.set(resource.id, name);
    resources[resource.id] = await realize({
      name,
      kind: resource.kind,
      connection: resource.connection && text(resource.connection),
      extend: fill(resource.extend) === true,
      spec: object(resource.spec),
    });
  }

  const outputs = Object.entries(component.outputs)
    .filter(([, output]) => applies(output))
    .flatMap(([key, { label, help, as, value: template }]) => {
      const value = fill(template, as === "command");
      return value === undefined ? [] : { key, label, help, as, value };
    });
  const files = component.files.filter(applies).map((file) => ({
    name: text(file.name),
    values: file.content ? object(file.content) : scope,
    template: file.template,
  }));
  const checks = component.health.filter(applies).flatMap((check) => {
    const resource = names.get(check.resource);
    if (resource === undefined) return [];
    const [query, expect] = [object(check.query), object(check.expect)];
    return { description: text(check.description), resource, query, expect };
  });
  return { resources: [...names.values()], outputs, files, checks };
}

/** Otherwise the run could make a resource that the review did not list. */
function refusePending(value: Slot) {
  if (!isPending(value)) return;
  throw new BlueprintError(
    "A resource's `when` can test only what is known before anything is deployed.",
  );
}

/** What a component may use: the outputs of those that it requires. */
export function outputsFor(
  { requires }: Component,
  done: Map<string, Unfolded>,
): JsonObject {
  return objectFrom(
    Object.keys(requires).map((name) => [name, valuesOf(done.get(name))]),
  );
}

export function valuesOf(unfolded: Unfolded | undefined): JsonObject {
  return objectFrom(
    (unfolded?.outputs ?? []).map(({ key, value }) => [key, value]),
  );
}
