import * as z from "zod";
import { objectSchema } from "@/lib/schema/json-schema";

/** Nine's own names for them, lowest first. */
export const layerIdSchema = z.enum([
  "default",
  "organization",
  "project",
  "git",
  "application",
]);

export type LayerId = z.infer<typeof layerIdSchema>;

export const configLayerSchema = z.object({
  id: layerIdSchema,
  state: z
    .enum(["present", "absent", "unknown"])
    .describe("One that is `unknown` could not be read, and may set anything."),
  config: objectSchema.describe("Without the values of secrets."),
  note: z.string().describe("Where it is kept, or why it is not known."),
});

export type ConfigLayer = z.infer<typeof configLayerSchema>;

/** The layers around the one that a resource's `config` is. */
export const inheritanceSchema = z.object({
  layer: layerIdSchema.describe("The one that this resource is."),
  below: z.array(configLayerSchema).describe("Lowest first."),
  heirs: z
    .object({
      applications: z
        .array(
          z.object({ name: z.string(), above: z.array(configLayerSchema) }),
        )
        .nullable()
        .describe("Null if they could not be read."),
      note: z.string().optional().describe("What the list leaves out."),
    })
    .optional()
    .describe("For a project configuration: what inherits from it."),
});

export type Inheritance = z.infer<typeof inheritanceSchema>;

const TITLES = new Map<string, string>([
  ["default", "Deploio's default"],
  ["organization", "Organisation"],
  ["project", "Project"],
  ["git", ".deploio.yaml"],
  ["application", "Application"],
]);

export const titleOf = (layer: string) => TITLES.get(layer) ?? layer;

export const rankOf = (layer: string) => [...TITLES.keys()].indexOf(layer);
