import * as z from "zod";
import { differenceSchema } from "../changes/schemas";

/** `missing`: it no longer exists. `unreadable`: the provider could not be asked. */
export const driftStateSchema = z.enum([
  "none",
  "drifted",
  "missing",
  "unreadable",
]);

export type DriftState = z.infer<typeof driftStateSchema>;

export const driftSchema = z.object({
  state: driftStateSchema,
  differences: z
    .array(differenceSchema)
    .describe("From the revision to live state."),
  message: z.string().optional().describe("Why it is unreadable."),
  revision: z.int(),
  checkedAt: z.string(),
});

export type Drift = z.infer<typeof driftSchema>;
