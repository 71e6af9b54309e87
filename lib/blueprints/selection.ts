import satisfies from "semver/functions/satisfies";
import type { JsonObject } from "@/lib/patch/json";
import { holds } from "./conditions";
import type { Blueprint, Component } from "./schema";

export interface Selection {
  /** Those whose condition holds, so that they can be chosen. */
  available: Component[];
  /** In dependency order. */
  selected: Component[];
  /** By name: the titles of the selected components that require it. */
  requiredBy: Map<string, string[]>;
  /** Why this choice cannot be deployed. */
  problems: string[];
}

/** A pre-release counts like any other version, so `*` means every one. */
export function isInRange({ version }: Component, range: string): boolean {
  return satisfies(version, range, { includePrerelease: true });
}

/** Without `chosen`, the blueprint's own defaults. */
export function selectComponents(
  { components }: Pick<Blueprint, "components">,
  scope: JsonObject,
  chosen?: string[],
): Selection {
  const available = components.filter(({ when }) => holds(when, scope));
  const isChosen = ({ name, selection }: Component) =>
    selection === "always" ||
    (chosen?.includes(name) ?? selection === "default");
  const problems = (chosen ?? [])
    .filter((name) => !components.some((other) => other.name === name))
    .map((name) => `There is no component named "${name}".`);

  // Backwards, every component is met after all those that require it.
  const requiredBy = new Map<string, string[]>();
  const selected: Component[] = [];
  for (const component of components.toReversed()) {
    const { name, title, requires } = component;
    const needers = requiredBy.get(name);
    if (!available.includes(component)) {
      if (!needers) continue;
      problems.push(
        `"${needers[0]}" requires "${title}", which does not fit this connection or these answers.`,
      );
    } else if (needers || isChosen(component)) {
      selected.unshift(component);
      for (const needed of Object.keys(requires)) {
        requiredBy.set(needed, [title, ...(requiredBy.get(needed) ?? [])]);
      }
    }
  }
  problems.push(...conflictsAmong(selected, requiredBy));
  return { available, selected, requiredBy, problems };
}

function* conflictsAmong(
  selected: Component[],
  requiredBy: Selection["requiredBy"],
) {
  function named({ name, title }: Component) {
    const [needer] = requiredBy.get(name) ?? [];
    return needer ? `"${title}" (which "${needer}" requires)` : `"${title}"`;
  }

  const reported = new Set<string>();
  for (const component of selected) {
    for (const [name, conflict] of Object.entries(component.conflicts)) {
      const other = selected.find((candidate) => candidate.name === name);
      if (!other || !isInRange(other, conflict.version ?? "*")) continue;
      if (reported.has(`${name} ${component.name}`)) continue;
      reported.add(`${component.name} ${name}`);
      yield `${named(component)} cannot be combined with ${named(other)}. ${conflict.because}`;
    }
  }
}
