/** A service as UpCloud reports it, and as a spec. */
import * as z from "zod";
import { objectFrom, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Api } from "../api";

export const ROOT = "file-storage";

/** Members that Formwork does not know are kept. Answers are always JSON. */
const row = <Members extends z.ZodRawShape>(members: Members) =>
  z.object(members).catchall(z.custom<JsonObject[string]>());

const rows = <T>(item: z.ZodType<T>) =>
  z
    .array(item)
    .nullish()
    .transform((items) => items ?? []);

const entrySchema = row({
  name: z.string(),
  target: z.string(),
  permission: z.string(),
});

export const shareSchema = row({
  name: z.string(),
  path: z.string(),
  acl: rows(entrySchema),
});

export const sharesSchema = rows(shareSchema);

export const networksSchema = rows(row({ name: z.string(), uuid: z.string() }));

const serviceSchema = row({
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

const TEARDOWN = ["delete-instance", "delete-network", "deleting"];

const VOLATILE = [
  "uuid",
  "operational_state",
  "state_messages",
  "created_at",
  "updated_at",
];

export function isBeingDeleted({ operational_state }: Service): boolean {
  return TEARDOWN.includes(operational_state);
}

export function isUuid(id: string): boolean {
  return z.guid().safeParse(id).success;
}

export function listServices(api: Api): Promise<Service[]> {
  const purpose = "list the File Storage services";
  return api.all({ path: [ROOT], purpose }, serviceSchema);
}

/** By UUID or by name. One that is being deleted has given up its name. */
export async function findService(api: Api, id: string) {
  const purpose = `read the service ${literal(id)}`;
  const found = isUuid(id)
    ? await api.find({ path: [ROOT, id], purpose }, serviceSchema)
    : undefined;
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

export function toSpec(service: Service): JsonObject {
  const settings = { ...service, shares: standingShares(service.shares) };
  return objectFrom(
    Object.entries<JsonObject[string]>(settings).filter(
      ([key, value]) => value !== null && !VOLATILE.includes(key),
    ),
  );
}
