/** A service as UpCloud reports it. */
import * as z from "zod";
import { literal } from "@/lib/schema/describe";
import { ProviderError } from "@/lib/providers/provider-error";
import { listOf, open } from "../answers";
import type { Api } from "../api";

export const ROOT = "object-storage-2";

const serviceSchema = open({
  uuid: z.string(),
  name: z.string(),
  region: z.string(),
  configured_status: z.string(),
  operational_state: z.string(),
  networks: listOf(open({ name: z.string(), type: z.string() })),
  labels: listOf(open({ key: z.string() })),
  custom_domains: listOf(open({ domain_name: z.string() })),
  endpoints: listOf(open({ domain_name: z.string(), type: z.string() })),
});

export type Service = z.infer<typeof serviceSchema>;

/** The other `delete-` states may only be taking a network or a domain off. */
export function isBeingDeleted({ operational_state }: Service): boolean {
  return /^delete-(service|namespace|iam|buckets)$/.test(operational_state);
}

export function isWorking({ operational_state }: Service): boolean {
  return /^(pending$|started$|setup-|delete-|cleanup-)/.test(operational_state);
}

export function listServices(api: Api): Promise<Service[]> {
  const purpose = "list the object storage services";
  return api.all({ path: [ROOT], purpose }, serviceSchema);
}

export function serviceByUuid(api: Api, uuid: string) {
  const purpose = `read the service ${literal(uuid)}`;
  return api.find({ path: [ROOT, uuid], purpose }, serviceSchema);
}

/** By UUID or by name. Only its UUID finds one that is being deleted. */
export async function findService(api: Api, id: string) {
  const isUuid = z.guid().safeParse(id).success;
  const found = isUuid ? await serviceByUuid(api, id) : undefined;
  if (found) return found;

  const services = await listServices(api);
  return services.find((other) => other.name === id && !isBeingDeleted(other));
}

export async function standingService(api: Api, id: string) {
  const service = await findService(api, id);
  return service && !isBeingDeleted(service) ? service : undefined;
}

export async function requireService(api: Api, id: string): Promise<Service> {
  const service = await standingService(api, id);
  if (service) return service;
  const message = `UpCloud has no object storage service ${literal(id)}. Check that it has not been deleted or renamed.`;
  throw new ProviderError("refused", message);
}
