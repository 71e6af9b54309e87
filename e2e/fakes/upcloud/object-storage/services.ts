import { randomUUID } from "node:crypto";
import * as z from "zod";
import {
  bodyOf,
  created,
  duplicate,
  invalid,
  noContent,
  ok,
  paged,
  Refusal,
  route,
  type Route,
} from "../route";
import { labelsSchema, nameSchema, statusSchema } from "../shared-fields";
import { domainsSchema } from "./domains";
import { endpointsOf } from "./endpoints";
import { totalsOf } from "./metrics";
import {
  checkNetworks,
  checkPublicAccess,
  detachesPrivate,
  networksSchema,
} from "./networks";
import { advance, startDeleting, unsettle } from "./states";
import { BASE, type Service, type Store } from "./store";
import { userAnswer } from "./users";

const replacementSchema = z.strictObject({
  name: nameSchema,
  configured_status: statusSchema,
  networks: networksSchema.nullish(),
  labels: labelsSchema.nullish(),
  custom_domains: domainsSchema.nullish(),
  termination_protection: z.boolean().nullish(),
  properties: z
    .strictObject({ access_control_origin_override: z.string().optional() })
    .nullish(),
});
const creationSchema = replacementSchema.extend({ region: z.string() });
const patchSchema = replacementSchema.partial();

type Settings = z.infer<typeof patchSchema>;

function serviceAnswer(service: Service) {
  const { uuid, name, region, configured_status, networks, labels } = service;
  return {
    uuid,
    name,
    region,
    configured_status,
    networks,
    labels,
    custom_domains: service.custom_domains,
    termination_protection: service.termination_protection,
    properties: service.properties,
    operational_state: service.operational_state,
    state_messages: service.state_messages,
    endpoints: endpointsOf(service),
    usage: totalsOf(service),
    users: service.users.map((user) => userAnswer(service, user)),
    created_at: service.created_at,
    updated_at: service.updated_at,
    ...service.extra,
  };
}

/** Applies a merge patch, or changes nothing. */
function configure(store: Store, service: Service, patch: Settings) {
  const merged = { ...service, ...patch };
  const next = {
    name: merged.name,
    configured_status: merged.configured_status,
    networks: merged.networks ?? [],
    labels: merged.labels ?? [],
    custom_domains: merged.custom_domains ?? [],
    termination_protection: merged.termination_protection ?? undefined,
    properties: merged.properties ?? undefined,
  };
  if (store.services.some((s) => s !== service && s.name === next.name)) {
    throw duplicate("name");
  }
  const stops =
    service.configured_status === "started" &&
    next.configured_status === "stopped";
  if (stops && service.termination_protection) throw protectedService();
  if (patch.networks) checkNetworks(store, service.region, next.networks);
  checkPublicAccess("networks", next);

  const detaching = detachesPrivate(service, next.networks);
  Object.assign(service, next, { detaching });
  unsettle(store, service, patch.networks ? "setup-network" : "setup-checkup");
}

function protectedService() {
  const message = "The service has termination protection.";
  return new Refusal(409, "TERMINATION_PROTECTION_ENABLED", message);
}

export function createService(store: Store, body: unknown): Service {
  const { region, ...settings } = bodyOf({ body }, creationSchema);
  if (!store.regions.some((r) => r.name === region && r.allow_new !== false)) {
    throw invalid({ name: "region", reason: "No such region is open." });
  }
  const uuid = `12${randomUUID().slice(2)}`;
  const created_at = store.now();
  const service: Service = {
    uuid,
    region,
    created_at,
    updated_at: created_at,
    name: settings.name,
    configured_status: settings.configured_status,
    networks: [],
    labels: [],
    custom_domains: [],
    state_messages: [],
    buckets: [],
    users: [],
    groups: [],
    policies: [],
    hours: [],
    operational_state: "pending",
    upcoming: [],
    extra: {},
    detaching: false,
    deleting: false,
    host: uuid.slice(-5),
  };
  configure(store, service, settings);
  unsettle(store, service, "setup-service");
  store.services.push(service);
  return service;
}

function hasLabel({ labels }: Service, filter: string): boolean {
  return labels.some(({ key, value }) =>
    [key, `${key}=${value}`].includes(filter),
  );
}

export function serviceRoutes(store: Store): Route[] {
  const one = `${BASE}/:id`;

  function edit(service: Service, settings: Settings) {
    if (service.deleting) {
      throw new Refusal(409, "SERVICE_STATE_ILLEGAL", "It is being deleted.");
    }
    configure(store, service, settings);
    return ok(serviceAnswer(service));
  }

  return [
    route("GET", BASE, (request) => {
      const filters = request.query.getAll("label");
      const services = store.services
        .filter((service) => filters.every((f) => hasLabel(service, f)))
        .map(serviceAnswer);
      const oldestFirst = request.query.get("sort") === "created_at";
      return paged(request, oldestFirst ? services : services.reverse());
    }),

    route("POST", BASE, ({ body }) => {
      if (store.core.billing.credits <= 0) {
        throw new Refusal(402, "INSUFFICIENT_CREDITS", "Not enough credits.");
      }
      return created(serviceAnswer(createService(store, body)));
    }),

    route("GET", one, (request) => {
      if (!store.behaviour.holdsStates) {
        advance(store, store.serviceOf(request));
      }
      return ok(serviceAnswer(store.serviceOf(request)));
    }),

    route("PATCH", one, (request) =>
      edit(store.serviceOf(request), bodyOf(request, patchSchema)),
    ),

    route("PUT", one, (request) => {
      const settings = bodyOf(request, replacementSchema);
      const cleared = { networks: null, labels: null };
      return edit(store.serviceOf(request), { ...cleared, ...settings });
    }),

    route("DELETE", one, (request) => {
      const service = store.serviceOf(request);
      if (service.termination_protection) throw protectedService();
      const buckets = service.buckets.filter(({ deleted }) => !deleted);
      const contents = [...buckets, ...service.users, ...service.policies];
      if (contents.length > 0 && request.query.get("force") !== "true") {
        const message = "Remove its buckets, users and policies first.";
        throw new Refusal(409, "SERVICE_NOT_EMPTY", message);
      }
      if (!service.deleting) startDeleting(service);
      return noContent();
    }),
  ];
}
