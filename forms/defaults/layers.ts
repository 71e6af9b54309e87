/** A workspace's defaults, as layers: built in, its own, then an environment's. */
import {
  interpolate,
  type Fault,
  type Sources,
} from "@/lib/layers/interpolation";
import { mergeLayers, type Layer, type Merged } from "@/lib/layers/merge";
import { DEEP_TABLES } from "@/lib/layers/rules";
import {
  isObject,
  keysOf,
  member,
  objectFrom,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import type { Defaults } from "@/lib/schema/form";

/** The layers that are edited. `workspace` also stands for no environment. */
export const ENVIRONMENTS = ["workspace", "dev", "test", "prod"] as const;

export type Environment = (typeof ENVIRONMENTS)[number];

const TITLES = new Map([
  ["built-in", "Built in"],
  ["workspace", "Workspace"],
]);

export const titleOf = (layer: string) => TITLES.get(layer) ?? layer;

/** Lowest first. `document` has a member for each layer that sets anything. */
export function layersOf(
  document: JsonObject,
  environment: Environment,
  { workspace }: Pick<Sources, "workspace">,
): Layer[] {
  const builtIn = objectFrom([["region", member(workspace, "region")]]);
  const own = [...new Set(["workspace", environment])].map((id) => {
    const values = member(document, id);
    return { id, values: isObject(values) ? values : {} };
  });
  return [{ id: "built-in", values: builtIn }, ...own];
}

export interface ResolvedDefaults {
  /** With its placeholders as they were written. */
  merged: Merged;
  values: Defaults;
  faults: Pick<Fault, "path" | "message">[];
}

export function resolveDefaults(
  document: JsonObject,
  environment: Environment,
  sources: Sources,
): ResolvedDefaults {
  const layers = layersOf(document, environment, sources);
  const merged = mergeLayers(layers, DEEP_TABLES);
  const resolved = interpolate(merged.value, sources);
  const faults = resolved.faults.map(({ path, message }) => ({
    path,
    message,
  }));

  // A placeholder that is a whole value keeps its type, and these are all text.
  function asText(value: Slot, ...path: string[]): string {
    if (typeof value !== "object") return String(value);
    const message =
      "This placeholder stands for a table or a list. Name one of its values.";
    faults.push({ path, message });
    return "";
  }

  const { region, labels, origins } = resolved.value;
  const values: Defaults = {
    ...(region !== undefined && { region: asText(region, "region") }),
    ...(keysOf(labels).length > 0 && {
      labels: Object.fromEntries(
        keysOf(labels).map((key) => [
          key,
          asText(member(labels, key), "labels", key),
        ]),
      ),
    }),
    ...(Array.isArray(origins) && {
      origins: origins.map((origin, index) =>
        asText(origin, "origins", String(index)),
      ),
    }),
  };
  return { merged, values, faults };
}
