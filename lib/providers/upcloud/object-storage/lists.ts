import * as z from "zod";
import { BUILT_IN_OPTIONS } from "@/forms/object-storage/policy/built-in";
import { listOf } from "../answers";
import type { Api } from "../api";
import { privateNetworks, type List } from "../lists";
import { listPolicies } from "./read";
import { ROOT, standingService } from "./service";

const regionSchema = z.object({
  name: z.string(),
  primary_zone: z.string(),
  allow_new: z.boolean().catch(true),
  zones: listOf(z.object({ name: z.string() })),
});

function listRegions(api: Api) {
  const call = { path: [ROOT, "regions"], purpose: "list the regions" };
  return api.get(call, listOf(regionSchema));
}

/** Those that take new services. */
export const regions: List = async (api) =>
  (await listRegions(api))
    .filter(({ allow_new }) => allow_new)
    .map(({ name, primary_zone }) => ({
      value: name,
      hint: `Stored in ${primary_zone}`,
    }));

/** The private networks in a region's zones, or all of them without one. */
export const regionNetworks: List = async (api, { region }) => {
  const [networks, all] = await Promise.all([
    privateNetworks(api),
    listRegions(api),
  ]);
  const zones = all.find(({ name }) => name === region)?.zones;
  return networks
    .filter(({ zone }) => zones?.some(({ name }) => name === zone) ?? true)
    .map(({ value, label, hint }) => ({ value, label, hint }));
};

/** Only a service can be asked for them, so a new one is offered the usual. */
export const builtInPolicies: List = async (api, { service: id }) => {
  const service = id ? await standingService(api, id) : undefined;
  if (!service) return BUILT_IN_OPTIONS;
  return (await listPolicies(api, service.uuid))
    .filter(({ system }) => system)
    .map(({ name, description }) => ({
      value: name,
      hint: description ? `Built in: ${description}` : "Built in",
    }));
};
