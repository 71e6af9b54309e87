import * as z from "zod";

export const revealedKeysSchema = z.object({
  accessKeyId: z.string(),
  secretAccessKey: z.string(),
  resetting: z.boolean().describe("These keys are about to be replaced."),
});

export type RevealedKeys = z.infer<typeof revealedKeysSchema>;

/** A resource's own keys, which its provider keeps. No spec holds them. */
export interface Credentials {
  /** Nothing while the provider is still making them. */
  reveal(id: string): Promise<RevealedKeys | undefined>;
  /** Has them replaced for good. Safe to repeat while that is under way. */
  reset(id: string): Promise<void>;
}
