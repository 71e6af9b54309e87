import * as z from "zod";
import { accessKeySchema } from "@/lib/providers/access-keys";
import { retrying } from "../changes/retry";
import { notFound } from "../problem";
import type { Access } from "../workspaces/access";
import { openCapability, whyLocked, type Opened } from "./capability";
import { withConnections } from "./key-users";
import { keyAdvice, rotationOf, rotationSchema } from "./rotation";

export const listedKeySchema = accessKeySchema.extend({
  connections: z
    .array(z.string())
    .describe("This workspace's connections that sign with it."),
});

const keyUserSchema = z.object({
  username: z.string(),
  keys: z.array(listedKeySchema).describe("Oldest first."),
  advice: z.array(z.string()),
  rotation: rotationSchema.nullable().describe("Null without an active key."),
});

export const keyListSchema = z.object({
  users: z.array(keyUserSchema),
  maxActive: z.int().describe("How many active keys one user may have."),
  locked: z.string().nullable().describe("Why you may not change them."),
  mayConnect: z.boolean().describe("Whether you may write connections."),
});

export type ListedKey = z.infer<typeof listedKeySchema>;
export type KeyUser = z.infer<typeof keyUserSchema>;
export type KeyList = z.infer<typeof keyListSchema>;

async function usersOf({ access, id, remote }: Opened<"accessKeys">) {
  const holders = await retrying(() => remote.list(id));
  return withConnections(access.workspaceId, holders);
}

export async function listKeys(access: Access, name: string): Promise<KeyList> {
  const opened = await openCapability(access, name, "accessKeys");
  return {
    users: (await usersOf(opened)).map((user) => ({
      ...user,
      advice: keyAdvice(user.keys, new Date()),
      rotation: rotationOf(user.keys),
    })),
    maxActive: opened.remote.maxActive,
    locked: await whyLocked(access, opened.resource),
    mayConnect: access.role === "owner",
  };
}

export async function keysOf(
  opened: Opened<"accessKeys">,
  username: string,
): Promise<ListedKey[]> {
  const user = (await usersOf(opened)).find(
    (other) => other.username === username,
  );
  if (user) return user.keys;
  throw notFound("user of this service", username);
}
