/** A service as UpCloud reports it, and as a spec. */
import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { listOf, open, withoutState } from "../answers";
import type { Api } from "../api";

export const ROOT = "file-storage";

const entrySchema = open({
  name: z.string(),
  target: z.string(),
  permission: z.string(),
});

export const shareSchema = open({
  name: z.string(),
  path: z.string(),
  acl: listOf(entrySchema),
});

export const sharesSchema = listOf(shareSchema);

export const networksSchema = listOf(
  open({ name: z.string(), uuid: z.string() }),
);

const serviceSchema = open({
  uuid: z.string(),
  name: z.string(),
  zone: z.string(),
  size_gib: z.number(),
  operational_state: z.string(),
  networks: networksSchema,
  shares: sharesSchema,
});

export type Entry = z.infer<typeof entrySchema>;
export type Share = z.infer<typeof shareSchema>;
export type Service = z.infer<typeof serviceSchema>;

/** The `delete-` states may only be stopping it, or taking its network off. */
export function isBeingDeleted({ operational_state }: Service): boolean {
  return operational_state === "deleting";
}

export function isUuid(id: string): boolean {
  return z.guid().safeParse(id).success;
}

export function listServices(api: Api): Promise<Service[]> {
  const purpose = "list the File Storage services";
  return api.all({ path: [ROOT], purpose }, serviceSchema);
}

export function serviceByUuid(api: Api, uuid: string) {
  const purpose = `read the service ${literal(uuid)}`;
  return api.find({ path: [ROOT, uuid], purpose }, serviceSchema);
}

/** By UUID or by name. One that is being deleted has given up its name. */
export async function findService(api: Api, id: string) {
  const found = isUuid(id) ? await serviceByUuid(api, id) : undefined;
  if (found) return found;

  const services = await listServices(api);
  return services.find((other) => other.name === id && !isBeingDeleted(other));
}

/** What is applied, which is nothing until the service has first run. */
export function currentState(api: Api, { uuid, name }: Service) {
  const purpose = `read the current state of ${literal(name)}`;
  const path = [ROOT, uuid, "current-state"];
  return api.find({ path, purpose }, serviceSchema);
}

/** A deleted share stays listed until UpCloud has erased its directory. */
export function standingShares(shares: Share[]): Share[] {
  return shares.flatMap(({ deleting, ...share }) => (deleting ? [] : share));
}

export function toSpec({ uuid, shares, ...rest }: Service): JsonObject {
  return withoutState({ ...rest, shares: standingShares(shares) });
}
