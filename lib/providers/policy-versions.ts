import * as z from "zod";
import { valueSchema } from "@/lib/schema/json-schema";

export const policyVersionSchema = z.object({
  id: z.string(),
  isDefault: z.boolean().describe("Whether it is the one in effect."),
  createdAt: z.string().nullable(),
  document: valueSchema.describe("As a spec would hold it."),
});

export type PolicyVersion = z.infer<typeof policyVersionSchema>;

/** The documents that a resource's policies have had. A spec holds the default. */
export interface PolicyVersions {
  /** Newest first, or nothing if there is no such policy. */
  list(id: string, policy: string): Promise<PolicyVersion[] | undefined>;
  /** A version that is already gone is no failure. */
  remove(id: string, policy: string, version: string): Promise<void>;
}
