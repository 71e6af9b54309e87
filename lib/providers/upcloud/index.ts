import { upcloudSettings } from "@/forms/connections/upcloud";
import type { JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { leavesPublicInternet } from "../network/guard";
import type { Driver, Environment, Provider } from "../provider";
import { ProviderError } from "../provider-error";
import { testConnection } from "./account";
import { baseUrlOf, createApi, type Api } from "./api";
import { fileStorageDriver } from "./file-storage";
import { networks, zones, type List } from "./lists";
import { objectStorageDriver } from "./object-storage";
import {
  builtInPolicies,
  regionNetworks,
  regions,
} from "./object-storage/lists";
import { permissionsDriver } from "./permissions/driver";
import { permissionTargets, subAccounts } from "./permissions/lists";

/** Keyed as the `kinds` of the connection form. */
const DRIVERS: Record<string, (api: Api) => Driver> = {
  "file-storage": fileStorageDriver,
  "object-storage": objectStorageDriver,
  "upcloud-permissions": permissionsDriver,
};

/** Keyed as the `lists` of the connection form. */
const LISTS: Record<string, List> = {
  zones,
  networks,
  regions,
  "region-networks": regionNetworks,
  "built-in-policies": builtInPolicies,
  "sub-accounts": subAccounts,
  "permission-targets": permissionTargets,
};

/** Reads give the desired configuration, which a write changes at once. */
const SETTLE_TIME = 3000;

/** The API of a connection, for what is no part of a spec. */
export function apiFor(
  settings: JsonObject,
  { allowPrivate }: Pick<Environment, "allowPrivate">,
): Api {
  return createApi(upcloudSettings.parse(settings), { allowPrivate });
}

export const upcloud: Provider = {
  connect(settings, environment) {
    const api = apiFor(settings, environment);
    return {
      settleTime: SETTLE_TIME,
      test: () => testConnection(api),
      driver: (kind) => entryOf(DRIVERS, kind, "resources of the kind")(api),
      options: async (list, query) => entryOf(LISTS, list, "list")(api, query),
    };
  },

  async needsAdministrator(given) {
    const settings = upcloudSettings.parse(given);
    if (settings.baseUrl === undefined) return false;
    return leavesPublicInternet(baseUrlOf(settings));
  },
};

function entryOf<T>(table: Record<string, T>, key: string, noun: string): T {
  const entry = Object.hasOwn(table, key) ? table[key] : undefined;
  if (entry) return entry;
  const message = `An UpCloud connection has no ${noun} ${literal(key)}. Choose another connection.`;
  throw new ProviderError("refused", message);
}
