import { objectFrom, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Network } from "../network/request";
import type { Driver } from "../provider";
import { ProviderError } from "../provider-error";
import { bucketFacts } from "./addresses";
import type { Api } from "./api";
import { refuseAwsName, refuseUnsafeName } from "./bucket-name";
import { createBucket, deleteBucket, listBuckets } from "./buckets";
import { isRefusal } from "./failure";
import { withRuleIds } from "./lifecycle";
import { bucketContents } from "./objects";
import { planBucket } from "./plan";
import { sendPreflight } from "./preflight";
import { readPart } from "./read-part";
import type { Settings } from "./sdk";
import { isPart, PARTS } from "./spec";
import { writePart } from "./write-part";

export function bucketDriver(
  api: Api,
  settings: Settings,
  network: Network,
): Driver {
  return {
    async list() {
      const buckets = await listBuckets(api);
      return buckets.flatMap(({ Name, BucketRegion }) => {
        if (!Name) return [];
        const elsewhere = BucketRegion && BucketRegion !== settings.region;
        return {
          value: Name,
          ...(elsewhere && { hint: `In ${BucketRegion}` }),
        };
      });
    },

    async read(id) {
      requireSafeName(id);
      return readBucket(api, id);
    },

    refuseName: settings.endpoint ? refuseUnsafeName : refuseAwsName,

    complete(spec) {
      return Array.isArray(spec.lifecycle)
        ? { ...spec, lifecycle: withRuleIds(spec.lifecycle) }
        : spec;
    },

    plan: planBucket,

    async preflight(id, request) {
      requireSafeName(id);
      return sendPreflight(id, request, settings, network);
    },

    facts: (id) => bucketFacts(id, settings),

    contents: bucketContents(api),

    async run(id, { part, to }) {
      requireSafeName(id);
      if (part === undefined) {
        return to === undefined
          ? deleteBucket(api, id)
          : createBucket(api, id, settings);
      }
      if (!isPart(part)) {
        const message = `An S3 bucket has nowhere to store ${literal(part)}.`;
        throw new ProviderError("refused", message);
      }
      return writePart(api, id, part, to);
    },
  };
}

function requireSafeName(id: string) {
  const reason = refuseUnsafeName(id);
  if (reason) throw new ProviderError("refused", reason);
}

async function readBucket(
  api: Api,
  bucket: string,
): Promise<JsonObject | undefined> {
  const reads = PARTS.map(
    async (part) => [part, await readPart(api, bucket, part)] as const,
  );
  // No request outlives the read, and failures are reported in a fixed order.
  await Promise.allSettled(reads);

  try {
    return objectFrom(await Promise.all(reads));
  } catch (error) {
    if (isRefusal(error, "NoSuchBucket", "InvalidBucketName")) return undefined;
    throw error;
  }
}
