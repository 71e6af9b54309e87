import { nineSettings } from "@/forms/connections/nine";
import { literal } from "@/lib/schema/describe";
import { leavesPublicInternet } from "../network/guard";
import type { Network } from "../network/request";
import type { Driver, Provider } from "../provider";
import { ProviderError } from "../provider-error";
import { createApi, type Api } from "./api";
import { applicationDriver } from "./deploio/application";
import { projectConfigDriver } from "./deploio/project-config";
import { lists } from "./lists";
import { APPLICATION, BUCKET } from "./objects";
import { bucketUserDriver } from "./storage/bucket-users";
import { bucketDriver } from "./storage/buckets";

/** Keyed by the `kinds` of the connection form. */
const drivers = new Map<string, (api: Api) => Driver>([
  ["nine-bucket", bucketDriver],
  ["nine-bucket-user", bucketUserDriver],
  ["application", applicationDriver],
  ["project-config", projectConfigDriver],
]);

async function testConnection(api: Api): Promise<string> {
  const counts = [];
  for (const type of [BUCKET, APPLICATION]) {
    const { length } = await api.list(type);
    counts.push(`${length} ${type.noun}${length === 1 ? "" : "s"}`);
  }
  return `Connected. The project ${literal(api.project)} has ${counts.join(" and ")}.`;
}

/** The provider, with another resolver or other time-outs than the usual. */
export function createNine(
  network: Omit<Network, "allowPrivate"> = {},
): Provider {
  return {
    connect(given, { allowPrivate }) {
      const settings = nineSettings.parse(given);
      const api = createApi(settings, { ...network, allowPrivate });

      return {
        // Kubernetes reads its own writes.
        settleTime: 0,
        test: () => testConnection(api),

        driver(kind) {
          const driver = drivers.get(kind);
          if (driver) return driver(api);
          const message = `A Nine connection does not hold ${literal(kind)}. Choose another connection.`;
          throw new ProviderError("refused", message);
        },

        async options(name, query) {
          const list = lists.get(name);
          if (list) return list(api, query);
          const message = `Nine has no list named ${literal(name)}.`;
          throw new ProviderError("refused", message);
        },
      };
    },

    async needsAdministrator(given) {
      const { baseUrl, tokenUrl } = nineSettings.parse(given);
      const verdicts = [baseUrl, tokenUrl]
        .filter((url) => url !== undefined)
        .map((url) => leavesPublicInternet(new URL(url), network.resolve));
      return (await Promise.all(verdicts)).includes(true);
    },
  };
}

export const nine: Provider = createNine();
