import { formatOf } from "@/lib/formats/document";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";
import type { Fault } from "../blueprint-error";
import type { Component } from "../schema";
import { conditionFaults, inside, type Site } from "./conditions";
import {
  ANYTHING,
  RESOURCE,
  SURROUNDINGS,
  table,
  withNames,
  type Known,
} from "./known";
import { templateFaults } from "./templates";

export function tableOf(keys: string[], each: Known, rule?: string): Known {
  return table(Object.fromEntries(keys.map((key) => [key, each])), rule);
}

/** Without its blueprint, any answer and any other component might exist. */
export function componentFaults(
  component: Component,
  path: Path = [],
  blueprint?: { answers: Known; components: Known; outputs: Known },
): Fault[] {
  const { answers = ANYTHING, components = ANYTHING } = blueprint ?? {};
  const required = Object.keys(component.requires).map((name) => [
    name,
    blueprint?.outputs.members?.get(name) ?? ANYTHING,
  ]);
  const outputs = table(
    Object.fromEntries(required),
    "It holds the components under `requires`.",
  );
  const parameters = tableOf(
    Object.keys(component.with),
    ANYTHING,
    "Declare each parameter under the component's `with`.",
  );

  const choosing = withNames(SURROUNDINGS, { answers });
  const given = withNames(choosing, { components, outputs });
  const site = { path, scope: withNames(given, { with: parameters }) };
  return [
    ...conditionFaults(component.when, {
      path: [...path, "when"],
      scope: choosing,
    }),
    ...templateFaults(component.with, {
      path: [...path, "with"],
      scope: given,
    }),
    ...resourceFaults(component, site),
    ...resultFaults(component, after(component.resources, site)),
    ...healthFaults(component, after(component.resources, site)),
  ];
}

function after(resources: Component["resources"], site: Site): Site {
  const known = tableOf(
    resources.map(({ id }) => id),
    RESOURCE,
    "It holds this component's resources that are listed earlier.",
  );
  return { ...site, scope: withNames(site.scope, { resources: known }) };
}

function* resourceFaults({ resources }: Component, site: Site) {
  for (const [index, resource] of resources.entries()) {
    const earlier = resources.slice(0, index);
    const at = inside(after(earlier, site), "resources", index);
    if (earlier.some(({ id }) => id === resource.id)) {
      const message = `The name ${literal(resource.id)} is taken.`;
      yield { path: [...at.path, "id"], message };
    }
    const early = { ...at, early: true };
    yield* conditionFaults(resource.when, inside(early, "when"));
    for (const key of ["name", "connection", "extend"] as const) {
      yield* templateFaults(resource[key], inside(early, key));
    }
    yield* templateFaults(resource.spec, inside(at, "spec"));
  }
}

function* resultFaults({ files, outputs }: Component, site: Site) {
  for (const [index, { name, when, content }] of files.entries()) {
    const at = inside(site, "files", index);
    const early = { ...at, early: true };
    yield* conditionFaults(when, inside(early, "when"));
    yield* templateFaults(name, inside(early, "name"));
    yield* templateFaults(content, inside(at, "content"));
    if (content && !name.endsWith("}}") && !formatOf(name)) {
      const message =
        "End its name in `.yaml`, `.toml` or `.json`, or give a `template`.";
      yield { path: [...at.path, "name"], message };
    }
  }
  for (const [key, { when, value, as }] of Object.entries(outputs)) {
    const at = inside(site, "outputs", key);
    const forShell = as === "command";
    yield* conditionFaults(when, inside(at, "when"));
    yield* templateFaults(value, { ...inside(at, "value"), forShell });
  }
}

function* healthFaults({ health, resources }: Component, site: Site) {
  const ids = resources.map(({ id }) => id);
  for (const [index, check] of health.entries()) {
    const at = inside(site, "health", index);
    if (!ids.includes(check.resource)) {
      const message = `This component has no resource with the \`id\` ${literal(check.resource)}. It has ${listed(ids.map(literal)) || "none"}.`;
      yield { path: [...at.path, "resource"], message };
    }
    yield* conditionFaults(check.when, inside(at, "when"));
    yield* templateFaults(check.description, {
      ...inside(at, "description"),
      early: true,
    });
    yield* templateFaults(check.query, inside(at, "query"));
    yield* templateFaults(check.expect, inside(at, "expect"));
  }
}
