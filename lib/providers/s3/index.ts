import { s3Settings } from "@/forms/connections/s3";
import { literal } from "@/lib/schema/describe";
import { leavesPublicInternet } from "../network/guard";
import type { Network } from "../network/request";
import type { Provider } from "../provider";
import { ProviderError } from "../provider-error";
import { createApi } from "./api";
import { bucketDriver } from "./driver";
import { testConnection } from "./test-connection";

/** AWS spreads a configuration slowly; most other servers show it at once. */
const SETTLE_TIME = { aws: 15_000, other: 5000 };

/** The provider, with another resolver or other time-outs than the usual. */
export function createS3(
  network: Omit<Network, "allowPrivate"> = {},
): Provider {
  return {
    connect(given, { allowPrivate }) {
      const settings = s3Settings.parse(given);
      const guarded = { ...network, allowPrivate };
      const api = createApi(settings, guarded);

      return {
        settleTime: settings.endpoint ? SETTLE_TIME.other : SETTLE_TIME.aws,
        test: () => testConnection(api),
        driver(kind) {
          if (kind === "bucket") return bucketDriver(api, settings, guarded);
          const message = `An S3 connection holds buckets, not ${literal(kind)}. Choose another connection.`;
          throw new ProviderError("refused", message);
        },
      };
    },

    async needsAdministrator(given) {
      const { endpoint } = s3Settings.parse(given);
      if (endpoint === undefined) return false;
      return leavesPublicInternet(new URL(endpoint), network.resolve);
    },
  };
}

export const s3: Provider = createS3();
