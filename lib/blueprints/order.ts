import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { BlueprintError } from "./blueprint-error";
import type { Component } from "./schema";

/** Each after those that it requires, and otherwise as they were listed. */
export function inDependencyOrder(
  components: Component[],
  pathOf: (name: string) => Path,
): Component[] {
  const ordered = new Set<Component>();

  function visit(component: Component, chain: Component[]) {
    if (ordered.has(component)) return;
    if (chain.includes(component)) {
      const cycle = [...chain.slice(chain.indexOf(component)), component];
      const names = cycle.map(({ name }) => literal(name)).join(" → ");
      const message = `These components require each other: ${names}.`;
      const next = cycle[1] ?? component;
      const path = [...pathOf(component.name), "requires", next.name];
      throw new BlueprintError(message, path);
    }
    for (const other of components) {
      if (Object.hasOwn(component.requires, other.name)) {
        visit(other, [...chain, component]);
      }
    }
    ordered.add(component);
  }

  for (const component of components) visit(component, []);
  return [...ordered];
}
