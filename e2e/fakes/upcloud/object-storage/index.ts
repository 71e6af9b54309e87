import type { Core } from "../account";
import { createKey } from "./access-keys";
import { bucketRoutes, createBucket } from "./buckets";
import { CHALLENGE_DOMAIN, domainRoutes } from "./domains";
import { createGroup, groupRoutes } from "./groups";
import { labelRoutes } from "./labels";
import { metricRoutes } from "./metrics";
import { networkRoutes } from "./networks";
import { createPolicy, createVersion, policyRoutes } from "./policies";
import { regionRoutes } from "./regions";
import { createService, serviceRoutes } from "./services";
import { advance, settle } from "./states";
import {
  createStore,
  type Bucket,
  type KeyEvent,
  type Policy,
  type Service,
} from "./store";
import { createUser, userNamed, userRoutes } from "./users";

const PUBLIC = { name: "public", type: "public", family: "IPv4" };

/** Managed Object Storage. What it returns is live: edit it as an outsider. */
export function createObjectStorage(core: Core) {
  const store = createStore(core);

  return {
    routes: [
      // Before the services, where `regions` would pass for an ID.
      ...regionRoutes(store.regions),
      ...serviceRoutes(store),
      ...networkRoutes(store),
      ...labelRoutes(store),
      ...domainRoutes(store),
      ...bucketRoutes(store),
      ...metricRoutes(store),
      ...userRoutes(store),
      ...groupRoutes(store),
      ...policyRoutes(store),
    ],
    services: store.services,
    regions: store.regions,
    behaviour: store.behaviour,
    challengeDomain: CHALLENGE_DOMAIN,

    /** Finishes whatever is under way, and forgets deleted buckets. */
    settle: () => settle(store),

    /** By name or UUID. */
    service(id: string): Service {
      const service = store.services.find((s) => [s.name, s.uuid].includes(id));
      if (!service) throw new Error(`There is no object storage ${id}.`);
      return service;
    },

    /** Running in `europe-1` with public access, unless `settings` differ. */
    addService(name: string, settings: object = {}): Service {
      const usual = { region: "europe-1", configured_status: "started" };
      const body = { name, ...usual, networks: [PUBLIC], ...settings };
      const service = createService(store, body);
      while (service.upcoming.length > 0) advance(store, service);
      return service;
    },

    addBucket: (service: Service, name: string, usage?: Partial<Bucket>) =>
      Object.assign(createBucket(service, { name }), usage),

    addUser: (service: Service, username: string, policies: string[] = []) =>
      Object.assign(createUser(store, service, { username }), { policies }),

    addGroup: (service: Service, name: string, policies: string[] = []) =>
      Object.assign(createGroup(store, service, { name }), { policies }),

    addKey: (service: Service, username: string) =>
      createKey(store, service, userNamed(service, username)),

    addPolicy: (service: Service, name: string, document: object) =>
      createPolicy(store, service, {
        name,
        document: JSON.stringify(document),
      }),

    addVersion: (policy: Policy, document: object, is_default = true) =>
      createVersion(store, policy, {
        document: JSON.stringify(document),
        is_default,
      }),

    /**
     * Makes a loopback S3 server the service's public endpoint. Its host and
     * port become `domain_name`, and its scheme shows in `iam_url`.
     */
    setPublicEndpoint(service: Service, url: string) {
      service.publicUrl = url;
    },

    /** Tells of each key that is created, changed or deleted, with its secret. */
    onKey(listener: (event: KeyEvent) => void) {
      store.keyListeners.push(listener);
    },
  };
}
