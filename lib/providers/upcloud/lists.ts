import * as z from "zod";
import type { Option } from "@/lib/schema/field";
import type { Api } from "./api";

/** The options of one picker. */
export type List = (
  api: Api,
  query: Record<string, string>,
) => Promise<Option[]>;

const zonesAnswer = z.object({
  zones: z.object({
    zone: z.array(
      z.object({
        id: z.string(),
        description: z.string().optional(),
        public: z.string().optional(),
      }),
    ),
  }),
});

export const zones: List = async (api) => {
  const call = { path: ["zone"], purpose: "list the zones" };
  const answer = await api.get(call, zonesAnswer);
  return answer.zones.zone.map(({ id, description = id, public: open }) => ({
    value: id,
    hint: open === "no" ? `${description}, private` : description,
  }));
};

const networksAnswer = z.object({
  networks: z.object({
    network: z.array(
      z.object({
        uuid: z.string(),
        name: z.string(),
        type: z.string(),
        zone: z.string(),
        ip_networks: z
          .object({ ip_network: z.array(z.object({ address: z.string() })) })
          .catch({ ip_network: [] }),
      }),
    ),
  }),
});

/** The account's private networks, in one zone or in all. */
export async function privateNetworks(api: Api, zone?: string) {
  const purpose = "list the networks";
  const call = { path: ["network"], query: { zone }, purpose };
  const answer = await api.get(call, networksAnswer);
  return answer.networks.network
    .filter(({ type }) => type === "private")
    .map(({ uuid, name, zone, ip_networks }) => ({
      value: uuid,
      label: name,
      hint: [...ip_networks.ip_network.map((ip) => ip.address), zone].join(
        ", ",
      ),
      zone,
    }));
}

export const networks: List = async (api, { zone }) => {
  const found = await privateNetworks(api, zone);
  return found.map(({ value, label, hint }) => ({ value, label, hint }));
};
