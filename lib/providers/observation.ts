import * as z from "zod";

const phaseSchema = z
  .enum(["ready", "working", "stopped", "failing", "unknown"])
  .describe("`working` ends by itself, so it is worth asking again soon.");

const stateSchema = z.object({
  phase: phaseSchema,
  label: z.string().describe("In the provider's own word, if it has one."),
});

const cellSchema = z.union([
  z.string().describe("Backticks mark literal values."),
  z.object({ copy: z.string().describe("A value to use elsewhere.") }),
  stateSchema,
]);

/** How a resource is doing at its provider, as opposed to how it is set up. */
export const observationSchema = z.object({
  state: stateSchema,
  messages: z.array(z.string()).describe("What the provider says about it."),
  facts: z.array(z.object({ label: z.string(), value: cellSchema })),
  tables: z.array(
    z.object({
      id: z.string(),
      title: z.string(),
      description: z.string().optional(),
      columns: z.array(z.string()),
      rows: z.array(z.array(cellSchema)),
      emptyText: z.string(),
    }),
  ),
});

export type Observation = z.infer<typeof observationSchema>;
export type ObservedState = z.infer<typeof stateSchema>;
export type ObservedCell = z.infer<typeof cellSchema>;
export type ObservedTable = Observation["tables"][number];
