/** What the fake's Managed Object Storage remembers. */
import type { Core } from "../account";
import { found, Refusal, type Routed } from "../route";
import { createRegions } from "./regions";

export const BASE = "/object-storage-2";

export interface Network {
  name: string;
  type: "public" | "private";
  family: "IPv4";
  uuid?: string;
}

export interface CustomDomain {
  domain_name: string;
  type: "public";
  mode: "api" | "static-website";
}

export interface Bucket {
  name: string;
  deleted: boolean;
  total_objects: number;
  total_size_bytes: number;
}

export interface AccessKey {
  access_key_id: string;
  secret_access_key: string;
  status: "Active" | "Inactive";
  created_at: string;
  last_used_at: string;
}

export interface User {
  username: string;
  created_at: string;
  access_keys: AccessKey[];
  /** The names of the attached ones. */
  policies: string[];
}

export interface Group {
  name: string;
  created_at: string;
  policies: string[];
  /** Usernames. No route lists them. */
  members: string[];
}

export interface PolicyVersion {
  version_id: string;
  /** JSON text, not encoded. */
  document: string;
  created_at: string;
}

export interface Policy {
  name: string;
  description?: string;
  system: boolean;
  created_at: string;
  updated_at: string;
  default_version_id: string;
  /** Oldest first. */
  versions: PolicyVersion[];
  /** The numbers of deleted versions are not used again. */
  versionsMade: number;
}

/** What happened in one hour. A figure that is left out is 0. */
export interface HourOfUsage {
  start_at: string;
  bytes_total?: number;
  bytes_created?: number;
  bytes_deleted?: number;
  bytes_received?: number;
  bytes_transmitted?: number;
  objects_total?: number;
  objects_created?: number;
  objects_deleted?: number;
}

export interface Service {
  uuid: string;
  name: string;
  region: string;
  configured_status: "started" | "stopped";
  termination_protection?: boolean;
  properties?: { access_control_origin_override?: string };
  networks: Network[];
  labels: { key: string; value: string }[];
  custom_domains: CustomDomain[];
  created_at: string;
  updated_at: string;
  operational_state: string;
  state_messages: {
    operational_state: string;
    code: string;
    message: string;
  }[];
  buckets: Bucket[];
  users: User[];
  groups: Group[];
  /** Its own, without the built-in ones. */
  policies: Policy[];
  hours: HourOfUsage[];
  /** Members of its answers that Formwork has never heard of. */
  extra: Record<string, unknown>;
  /** The first part of its host names. */
  host: string;
  /** Stands in for its public endpoint, as `http://127.0.0.1:9000`. */
  publicUrl?: string;
  /** The states that it has yet to go through, one for each read. */
  upcoming: string[];
  /** A private network is still being taken off. */
  detaching: boolean;
  deleting: boolean;
}

export interface KeyEvent {
  type: "created" | "changed" | "deleted";
  service: Service;
  username: string;
  key: AccessKey;
}

export type Store = ReturnType<typeof createStore>;

export function createStore(core: Core) {
  const services: Service[] = [];
  const keyListeners: ((event: KeyEvent) => void)[] = [];
  const behaviour = {
    /** Reads no longer move services on to their next states. */
    holdsStates: false,
    /** Buckets, users, groups and policies need a service that is running. */
    needsRunning: false,
    /** No source gives a limit. */
    maxPolicyVersions: Infinity,
  };
  let lastSecond = 0;

  function serviceOf({ param }: Routed): Service {
    return found(services.find(({ uuid }) => uuid === param("id")));
  }

  return {
    core,
    regions: createRegions(),
    services,
    behaviour,
    keyListeners,
    serviceOf,

    /** In whole seconds, and never the same twice, so that order shows. */
    now() {
      lastSecond = Math.max(lastSecond + 1, Math.floor(Date.now() / 1000));
      return new Date(lastSecond * 1000).toISOString().replace(".000", "");
    },

    /** The service of a request that changes something inside it. */
    writable(request: Routed): Service {
      const service = serviceOf(request);
      const idle = service.operational_state !== "running";
      if (service.deleting || (behaviour.needsRunning && idle)) {
        const message = "The service is not running.";
        throw new Refusal(409, "SERVICE_STATE_ILLEGAL", message);
      }
      return service;
    },

    announce(event: KeyEvent) {
      for (const listener of keyListeners) listener(event);
    },
  };
}

export function arnOf(service: Service | undefined, resource: string): string {
  return `urn:ecs:iam::${service?.uuid.replaceAll("-", "") ?? ""}:${resource}`;
}

export function remove<T>(items: T[], item: T) {
  const index = items.indexOf(item);
  if (index >= 0) items.splice(index, 1);
}
