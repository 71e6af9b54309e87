import * as z from "zod";
import { textAt } from "@/forms/loose-spec";
import { literal } from "@/lib/schema/describe";
import type {
  AccessKey,
  AccessKeys,
  S3Endpoint,
} from "@/lib/providers/access-keys";
import { listOf } from "../answers";
import type { Api } from "../api";
import { requireService, ROOT, type Service } from "./service";

const keySchema = z
  .object({
    access_key_id: z.string(),
    status: z.string(),
    created_at: z.iso.datetime({ offset: true }),
    last_used_at: z.string().nullish(),
  })
  .transform(
    ({ access_key_id, status, created_at, last_used_at }): AccessKey => ({
      accessKeyId: access_key_id,
      status,
      createdAt: created_at,
      // An unused key has the year 1 here at first, and later its own creation.
      lastUsedAt:
        last_used_at && Date.parse(last_used_at) > Date.parse(created_at)
          ? last_used_at
          : null,
    }),
  );

const holdersSchema = listOf(
  z.object({ username: z.string(), access_keys: listOf(keySchema) }),
);

const pairSchema = z.object({
  access_key_id: z.string().min(1),
  secret_access_key: z.string().min(1),
});

/** `id` is always a UUID here: keys are reached only through a managed resource. */
export function accessKeys(api: Api): AccessKeys {
  const keysOf = (id: string, username: string) => [
    ROOT,
    id,
    "users",
    username,
    "access-keys",
  ];

  return {
    maxActive: 2,

    areDeletedBy: ({ part, row, to }, username) =>
      to === undefined &&
      (part === undefined || (part === "users" && row?.value === username)),

    async list(id) {
      const call = { path: [ROOT, id, "users"], purpose: "list the keys" };
      const holders = await api.get(call, holdersSchema);
      return holders.map(({ username, access_keys }) => ({
        username,
        keys: access_keys.sort(
          (a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt),
        ),
      }));
    },

    async create(id, username) {
      const purpose = `create a key for ${literal(username)}`;
      const call = { path: keysOf(id, username), body: {}, purpose };
      const pair = await api.send("POST", call, pairSchema);
      return {
        accessKeyId: pair.access_key_id,
        secretAccessKey: pair.secret_access_key,
      };
    },

    setStatus: (id, username, accessKeyId, status) =>
      api.send("PATCH", {
        path: [...keysOf(id, username), accessKeyId],
        body: { status },
        purpose: `make ${literal(accessKeyId)} ${status.toLowerCase()}`,
      }),

    remove: (id, username, accessKeyId) =>
      api.remove({
        path: [...keysOf(id, username), accessKeyId],
        purpose: `delete the key ${literal(accessKeyId)}`,
      }),

    endpoints: async (id) => endpointsOf(await requireService(api, id)),
  };
}

/** Custom domains come last: they work only once their DNS records exist. */
function endpointsOf(service: Service): S3Endpoint[] {
  const { region, custom_domains } = service;
  const endpoints = service.endpoints.flatMap((endpoint) => {
    const { domain_name, type } = endpoint;
    const custom = custom_domains.find((d) => d.domain_name === domain_name);
    if (custom?.mode === "static-website") return [];

    // Only the IAM address has a scheme, and a host serves S3 by the same one.
    const plain = textAt(endpoint, "iam_url").startsWith("http://");
    const url = URL.parse(`${plain ? "http" : "https"}://${domain_name}`);
    if (!url) return [];
    return { url: url.origin, type: custom ? "custom" : type, region };
  });

  const rank = ({ type }: S3Endpoint) => ({ public: 0, custom: 2 })[type] ?? 1;
  return endpoints.sort((a, b) => rank(a) - rank(b));
}
