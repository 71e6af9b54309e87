import * as z from "zod";
import {
  bodyOf,
  created,
  duplicate,
  found,
  invalid,
  noContent,
  ok,
  Refusal,
  route,
  type Route,
  type Routed,
} from "../route";
import { nameSchema, uniqueBy } from "../shared-fields";
import { unsettle } from "./states";
import { BASE, type Network, type Service, type Store } from "./store";

const MAX_NETWORKS = 8;

const networkSchema = z.strictObject({
  name: nameSchema,
  type: z.enum(["public", "private"]),
  family: z.literal("IPv4"),
  uuid: z.guid().optional(),
});

export const networksSchema = uniqueBy(networkSchema, "name").max(MAX_NETWORKS);

/** `place` names a member of one network as the request spelt it. */
export function checkNetworks(
  { core, regions }: Store,
  region: string,
  networks: Network[],
  place = (index: number) => `networks.${index}.uuid`,
) {
  const zones = regions.find(({ name }) => name === region)?.zones ?? [];
  for (const [index, { type, uuid }] of networks.entries()) {
    const refuse = (reason: string) => invalid({ name: place(index), reason });
    if (type === "public") {
      if (uuid !== undefined) throw refuse("A public network has no UUID.");
      continue;
    }
    const known = core.networks.find((network) => network.uuid === uuid);
    if (known?.type !== "private") throw refuse("No such private network.");
    if (!zones.some(({ name }) => name === known.zone)) {
      throw refuse("The network is outside the service's region.");
    }
    if (networks.findIndex((other) => other.uuid === uuid) < index) {
      throw refuse("The network is attached already.");
    }
  }
}

/** Whether a private network goes. It fails a swap, as the real API does. */
export function detachesPrivate(service: Service, networks: Network[]) {
  const onlyIn = (these: Network[], those: Network[]) =>
    these.some(
      ({ type, name, uuid }) =>
        type === "private" &&
        !those.some((other) => other.name === name && other.uuid === uuid),
    );
  const detaching = service.detaching || onlyIn(service.networks, networks);
  if (detaching && onlyIn(networks, service.networks)) {
    throw new Refusal(500, "GENERAL_FAILURE", "An internal error occurred.");
  }
  return detaching;
}

export function checkPublicAccess(
  name: string,
  { networks, custom_domains }: Pick<Service, "networks" | "custom_domains">,
) {
  if (custom_domains.length === 0) return;
  if (networks.some(({ type }) => type === "public")) return;
  throw invalid({ name, reason: "Custom domains need public access." });
}

export function networkRoutes(store: Store): Route[] {
  const path = `${BASE}/:id/networks`;

  function networkOf(request: Routed) {
    const { networks } = store.serviceOf(request);
    return found(networks.find(({ name }) => name === request.param("name")));
  }

  function replace(service: Service, networks: Network[]) {
    checkPublicAccess("networks", { ...service, networks });
    service.detaching = detachesPrivate(service, networks);
    service.networks = networks;
    unsettle(store, service, "setup-network");
  }

  return [
    route("GET", path, (request) => ok(store.serviceOf(request).networks)),
    route("GET", `${path}/:name`, (request) => ok(networkOf(request))),

    route("POST", path, (request) => {
      const service = store.serviceOf(request);
      const network = bodyOf(request, networkSchema);
      if (service.networks.some(({ name }) => name === network.name)) {
        throw duplicate("name");
      }
      const networks = [...service.networks, network];
      if (networks.length > MAX_NETWORKS) {
        throw invalid({ name: "networks", reason: "At most 8." });
      }
      checkNetworks(store, service.region, networks, () => "uuid");
      replace(service, networks);
      return created(network);
    }),

    route("DELETE", `${path}/:name`, (request) => {
      const service = store.serviceOf(request);
      const network = networkOf(request);
      replace(
        service,
        service.networks.filter((other) => other !== network),
      );
      return noContent();
    }),
  ];
}
