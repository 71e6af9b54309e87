import * as z from "zod";
import { config } from "@/forms/deploio/config";
import {
  effectiveConfig,
  reachOfChange,
  reachSchema,
  unknownAbove,
} from "@/forms/deploio/layers/effective";
import { inheritanceSchema, layerIdSchema } from "@/forms/deploio/layers/layer";
import { presentLayer } from "@/forms/deploio/layers/preset";
import type { JsonObject } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { objectSchema, valueSchema } from "@/lib/schema/json-schema";
import { validate } from "@/lib/schema/validate";
import { refuseErrors } from "../problem";
import { currentSpec, getResourceRow } from "../resources/resources";
import type { Access } from "../workspaces/access";
import { inheritanceOf } from "./inheritance";

export const configurationSchema = inheritanceSchema.extend({
  effective: objectSchema.describe("Without the values of secrets."),
  origins: z.array(
    z.object({
      path: z.array(z.string()).describe("A setting, then a row's name."),
      value: valueSchema,
      origin: z.string(),
      overrides: z.array(z.object({ layer: z.string(), value: valueSchema })),
      unless: z
        .array(layerIdSchema)
        .describe("Layers that could not be read, and would win."),
    }),
  ),
  reach: z
    .array(reachSchema)
    .optional()
    .describe("For each setting in which a given spec differs."),
});

export type Configuration = z.infer<typeof configurationSchema>;

/** A Deploio resource's layers, and what they come to with `given` or its own spec. */
export async function getConfiguration(
  access: Access,
  name: string,
  given?: JsonObject,
): Promise<Configuration> {
  const resource = await getResourceRow(access, name);
  const inheritance = await inheritanceOf(resource);
  const applied = await currentSpec(resource);
  // As in a patch, null means absent.
  const spec = given ? applyMergePatch({}, given) : applied;
  if (given) {
    const issues = validate(config, spec.config ?? {}, {});
    const malformed = issues.filter((issue) => issue.malformed);
    refuseErrors(malformed, { within: ["config"] });
  }

  const own = presentLayer(inheritance.layer, spec.config, "");
  const { value, entries } = effectiveConfig(inheritance, own.config);
  return {
    ...inheritance,
    effective: value,
    origins: entries.map(({ path, value = null, origin, overrides }) => ({
      path: [...path],
      value,
      origin,
      overrides,
      unless: unknownAbove(inheritance.below, origin),
    })),
    ...(given &&
      inheritance.heirs?.applications && {
        reach: reachOfChange(inheritance, applied.config, spec.config),
      }),
  };
}
