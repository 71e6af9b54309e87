import type { Core } from "../account";
import {
  bodyOf,
  created,
  duplicate,
  found,
  invalid,
  noContent,
  ok,
  paged,
  Refusal,
  route,
  type Routed,
} from "../route";
import { nestedRoutes } from "./nested";
import {
  creationSchema,
  settingsSchema,
  type Creation,
  type Settings,
} from "./schemas";
import { attachable, Service } from "./service";

/** File Storage. Each read moves a service on by a state, unless it is paused. */
export function fileStoragePart(core: Core) {
  const everything: Service[] = [];
  const options = { paused: false };
  const services = () => everything.filter((service) => !service.gone);
  const serviceOf = ({ param }: Routed) =>
    found(services().find(({ uuid }) => uuid === param("id")));

  function refuseTaken(name: string, self?: Service) {
    const others = services().filter((service) => service !== self);
    if (others.some(({ desired }) => desired.name === name)) {
      throw duplicate("name");
    }
  }

  const attach = (zone: string, networks: Settings["networks"] = []) =>
    networks.map((network) => attachable(core, zone, network, "networks.0."));

  function create({ shares = [], labels = [], ...given }: Creation) {
    if (!core.zones.some(({ id }) => id === given.zone)) {
      throw invalid({ name: "zone", reason: "There is no such zone." });
    }
    refuseTaken(given.name);
    const networks = attach(given.zone, given.networks);
    const service = new Service({ ...given, networks, shares, labels });
    everything.push(service);
    return service;
  }

  function update(service: Service, changes: Partial<Settings>) {
    const next = { ...service.desired, ...changes };
    refuseTaken(next.name, service);
    if (next.size_gib < service.desired.size_gib) {
      throw invalid({ name: "size_gib", reason: "It can only grow." });
    }
    service.desired = { ...next, networks: attach(next.zone, next.networks) };
    service.changed();
    return ok(service.describe());
  }

  function read(service: Service) {
    const description = service.describe();
    if (!options.paused) service.advance();
    return description;
  }

  const routes = [
    route("GET", "/file-storage", (request) => {
      const all = services().reverse();
      const headers = { "upcloud-total-count": String(all.length) };
      return { ...paged(request, all.map(read)), headers };
    }),

    route("POST", "/file-storage", (request) => {
      const given = bodyOf(request, creationSchema);
      if (core.billing.credits <= 0) {
        throw new Refusal(402, "INSUFFICIENT_CREDITS", "Not enough credits.");
      }
      return created(create(given).describe());
    }),

    route("GET", "/file-storage/:id", (request) =>
      ok(read(serviceOf(request))),
    ),

    route("PUT", "/file-storage/:id", (request) => {
      const given = bodyOf(request, settingsSchema);
      return update(serviceOf(request), { networks: [], labels: [], ...given });
    }),

    route("PATCH", "/file-storage/:id", (request) =>
      update(serviceOf(request), bodyOf(request, settingsSchema.partial())),
    ),

    route("DELETE", "/file-storage/:id", (request) => {
      serviceOf(request).delete();
      return noContent();
    }),

    route("GET", "/file-storage/:id/current-state", (request) => {
      const service = serviceOf(request);
      const { encrypted, ...applied } = found(service.applied);
      const started = applied.configured_status === "started";
      return ok(service.describe(applied, started ? "running" : "stopped"));
    }),

    ...nestedRoutes(core, serviceOf),
  ];

  return {
    routes,
    /** May be changed while the server runs. */
    options,
    services,

    /** A service that is already at rest. Edit its `desired` as an outsider. */
    add(given: Partial<Creation> & { name: string }) {
      const service = create({
        zone: "fi-hel2",
        configured_status: "started",
        size_gib: 250,
        ...structuredClone(given),
      });
      service.settle();
      return service;
    },
  };
}
