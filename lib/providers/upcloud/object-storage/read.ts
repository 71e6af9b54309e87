/** A service as a spec. What lies inside it takes calls of its own. */
import * as z from "zod";
import { objectFrom, type Json, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { listOf, withoutState } from "../answers";
import type { Api } from "../api";
import { decodeDocument } from "./documents";
import { ROOT, standingService, type Service } from "./service";

const CALLS_AT_ONCE = 5;

const bucketSchema = z.object({
  name: z.string(),
  deleted: z.boolean().catch(false),
  total_objects: z.number().catch(0),
  total_size_bytes: z.number().catch(0),
});

const namesSchema = listOf(z.object({ name: z.string() }));

const usersSchema = listOf(
  z.object({ username: z.string(), policies: namesSchema }),
);

const policySchema = z.object({
  name: z.string(),
  description: z.string().nullish(),
  system: z.boolean().catch(false),
  default_version_id: z.string().optional(),
  created_at: z.string().optional(),
  updated_at: z.string().optional(),
});

/** A deleted bucket stays in this list for some minutes. */
export function listBuckets(api: Api, uuid: string) {
  const path = [ROOT, uuid, "buckets"];
  return api.all({ path, purpose: "list the buckets" }, bucketSchema);
}

/** With the built-in ones, and without documents. */
export function listPolicies(api: Api, uuid: string) {
  const path = [ROOT, uuid, "policies"];
  return api.get({ path, purpose: "list the policies" }, listOf(policySchema));
}

export async function readDocument(api: Api, uuid: string, name: string) {
  const path = [ROOT, uuid, "policies", name];
  const purpose = `read the policy ${literal(name)}`;
  const answer = z.object({ document: z.string() });
  const policy = await api.find({ path, purpose }, answer);
  return policy && decodeDocument(policy.document);
}

/** `holder` is the path of a user or group. Nothing if that has gone. */
export function readAttachments(api: Api, holder: string[]) {
  const purpose = `list the policies of ${literal(holder.at(-1) ?? "")}`;
  return api.find({ path: [...holder, "policies"], purpose }, namesSchema);
}

/** A row that went between the list and its own call is left out. */
async function inDetail<T>(items: T[], read: (item: T) => Promise<Slot>) {
  const rows: Slot[] = [];
  for (let start = 0; start < items.length; start += CALLS_AT_ONCE) {
    const batch = items.slice(start, start + CALLS_AT_ONCE);
    rows.push(...(await Promise.all(batch.map(read))));
  }
  return rows.filter((row) => row !== undefined);
}

export function settingsOf({ uuid, endpoints, users, ...rest }: Service) {
  return withoutState(rest);
}

export function createReader(api: Api) {
  /** A version never changes, and each step of a change reads its whole list. */
  const documents = new Map<string, Json>();

  async function ownPolicy(uuid: string, policy: z.infer<typeof policySchema>) {
    const { name, description, default_version_id, updated_at } = policy;
    const key = JSON.stringify([uuid, policy]);
    const document =
      documents.get(key) ?? (await readDocument(api, uuid, name));
    if (document === undefined) return undefined;
    if (default_version_id && updated_at) documents.set(key, document);
    return { name, ...(description && { description }), document };
  }

  const contents: Record<string, (uuid: string) => Promise<Json[]>> = {
    async buckets(uuid) {
      const buckets = await listBuckets(api, uuid);
      return buckets.flatMap(({ name, deleted }) => (deleted ? [] : { name }));
    },

    users(uuid) {
      const path = [ROOT, uuid, "users"];
      return api.get({ path, purpose: "list the users" }, usersSchema);
    },

    async groups(uuid) {
      const path = [ROOT, uuid, "groups"];
      const purpose = "list the groups";
      const groups = await api.get({ path, purpose }, namesSchema);
      return inDetail(groups, async ({ name }) => {
        const policies = await readAttachments(api, [...path, name]);
        return policies && { name, policies };
      });
    },

    async policies(uuid) {
      const own = (await listPolicies(api, uuid)).filter((p) => !p.system);
      return inDetail(own, (policy) => ownPolicy(uuid, policy));
    },
  };

  return async function read(id: string, part?: string) {
    const service = await standingService(api, id);
    if (!service) return undefined;
    const lists = Object.entries(contents)
      .filter(([key]) => part === undefined || key === part)
      .map(async ([key, rows]) => [key, await rows(service.uuid)] as const);
    return { ...settingsOf(service), ...objectFrom(await Promise.all(lists)) };
  };
}
