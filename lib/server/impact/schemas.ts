import * as z from "zod";

const tallySchema = z.object({
  count: z.int(),
  bytes: z.number(),
  uncertain: z
    .int()
    .describe("How many of them depend on tags that were not read."),
  samples: z.array(
    z.object({
      key: z.string(),
      size: z.number(),
      dueAt: z.string(),
      certain: z.boolean(),
    }),
  ),
});

const talliesSchema = z.object({
  due: tallySchema.describe("Due as soon as the change is applied."),
  scheduled: tallySchema.describe("Due later, but sooner than before."),
});

export const impactSchema = z.object({
  objects: talliesSchema,
  oldVersions: talliesSchema,
  listed: z.int().describe("How many objects and versions were looked at."),
  prefixes: z.object({ done: z.int(), total: z.int() }),
  recoverable: z
    .boolean()
    .describe("Whether deleted objects stay as old versions."),
  tagFailure: z.string().optional().describe("Why tags could not be read."),
  next: z
    .string()
    .nullable()
    .describe("Send as `cursor` for the next part, and add the parts up."),
});

export type Tally = z.infer<typeof tallySchema>;
export type Impact = z.infer<typeof impactSchema>;
