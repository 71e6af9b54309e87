import * as z from "zod";
import type { Step } from "./provider";

export const accessKeySchema = z.object({
  accessKeyId: z.string(),
  status: z.string().describe("`Active`, `Inactive` or the provider's own."),
  createdAt: z.string(),
  lastUsedAt: z.string().nullable().describe("Null if it was never used."),
});

export const keyPairSchema = z.object({
  accessKeyId: z.string(),
  secretAccessKey: z.string().describe("It cannot be read again."),
});

export type AccessKey = z.infer<typeof accessKeySchema>;
export type KeyPair = z.infer<typeof keyPairSchema>;
export type KeyStatus = "Active" | "Inactive";

export interface KeyHolder {
  username: string;
  /** Oldest first. */
  keys: AccessKey[];
}

/** Where a resource answers S3 requests that are signed with its keys. */
export const s3EndpointSchema = z.object({
  url: z.string(),
  type: z.string().describe("`public` or `private`."),
  region: z.string().describe("The region to sign requests for."),
});

export type S3Endpoint = z.infer<typeof s3EndpointSchema>;

/** The S3 keys of a resource's users. They are no part of its spec. */
export interface AccessKeys {
  /** How many keys one user may have active. */
  maxActive: number;
  /** Whether a step takes this user's keys with it. */
  areDeletedBy(step: Step, username: string): boolean;
  list(id: string): Promise<KeyHolder[]>;
  /** Not safe to repeat: each call makes a key, and only it has the secret. */
  create(id: string, username: string): Promise<KeyPair>;
  setStatus(
    id: string,
    username: string,
    accessKeyId: string,
    status: KeyStatus,
  ): Promise<void>;
  /** A key that is already gone is no failure. */
  remove(id: string, username: string, accessKeyId: string): Promise<void>;
  /** The one that most clients can reach comes first. None while stopped. */
  endpoints(id: string): Promise<S3Endpoint[]>;
}
