import * as z from "zod";
import type { Merged, Trace } from "@/lib/layers/merge";
import { reachOf, type Reach, type Stacks } from "@/lib/layers/reach";
import type { Slot } from "@/lib/patch/json";
import { rankOf, type ConfigLayer, type Inheritance } from "./layer";
import {
  APPLICATION_RULES,
  knownSettings,
  mergeConfig,
  SETTINGS,
  toLayers,
} from "./preset";

export const reachSchema = z.object({
  path: z.array(z.string()),
  reaches: z.array(z.string()).describe("Applications that get a new value."),
  misses: z
    .array(z.object({ application: z.string(), by: z.string() }))
    .describe("Those in which a higher layer decides it."),
});

export type ConfigReach = z.infer<typeof reachSchema>;

/** What a resource's `config` comes to, with its entries in the form's order. */
export function effectiveConfig(
  { below, layer }: Inheritance,
  config: Slot,
): Merged {
  const own = { id: layer, config: knownSettings(config) };
  const merged = mergeConfig([...below, own]);
  const position = ({ path: [key = ""] }: Trace) => SETTINGS.indexOf(key);
  const entries = merged.entries.toSorted((a, b) => position(a) - position(b));
  return { ...merged, entries };
}

/** The layers that could not be read, and would win over `origin`. */
export function unknownAbove(layers: ConfigLayer[], origin = "default") {
  return layers
    .filter(
      ({ id, state }) => state === "unknown" && rankOf(id) > rankOf(origin),
    )
    .map(({ id }) => id);
}

/** Which applications each edit to a project configuration reaches. */
export function reachOfChange(
  { below, layer, heirs }: Inheritance,
  before: Slot,
  after: Slot,
): ConfigReach[] {
  const stacksWith = (config: Slot): Stacks =>
    Object.fromEntries(
      (heirs?.applications ?? []).map(({ name, above }) => [
        name,
        toLayers([
          ...below,
          { id: layer, config: knownSettings(config) },
          ...above,
        ]),
      ]),
    );
  return reachOf(stacksWith(before), stacksWith(after), APPLICATION_RULES).map(
    toConfigReach,
  );
}

function toConfigReach({ path, reaches, hidden }: Reach): ConfigReach {
  const misses = hidden.map(({ environment, by }) => ({
    application: environment,
    by,
  }));
  return { path: [...path], reaches, misses };
}
