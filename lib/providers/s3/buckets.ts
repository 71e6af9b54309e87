import type { Bucket, S3 } from "@aws-sdk/client-s3";
import { literal } from "@/lib/schema/describe";
import { ProviderError } from "../provider-error";
import { xmlAbout, type Api } from "./api";
import { isRefusal } from "./failure";
import type { Settings } from "./sdk";

const PAGE_SIZE = 1000;

/** AWS allows an account a million buckets; a server may also never stop. */
const MAX_PAGES = 1000;

export async function listBuckets(api: Api): Promise<Bucket[]> {
  const buckets: Bucket[] = [];
  let token: string | undefined;

  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const page = await listPage(api, token);
    buckets.push(...(page.Buckets ?? []));
    if (!page.ContinuationToken) return buckets;
    if (page.ContinuationToken === token) break;
    token = page.ContinuationToken;
  }
  throw new ProviderError(
    "refused",
    "The server's list of buckets does not end. Enter the bucket's name instead.",
  );
}

export async function listPage(api: Api, ContinuationToken?: string) {
  try {
    const { output } = await api({
      purpose: "list buckets",
      permission: "s3:ListAllMyBuckets",
      expects: xmlAbout("Buckets"),
      send: (sdk) =>
        sdk.listBuckets({ MaxBuckets: PAGE_SIZE, ContinuationToken }),
    });
    return output;
  } catch (error) {
    if (!isRefusal(error, "NoSuchBucket", "NoSuchKey")) throw error;
    throw new ProviderError(
      "host",
      "The server takes part of the endpoint for a bucket's name. Give the S3 API's own address, without a bucket or a path.",
    );
  }
}

export async function createBucket(
  api: Api,
  Bucket: string,
  { endpoint }: Settings,
) {
  const create = (prepare?: (sdk: S3) => void) =>
    api({
      purpose: `create the bucket ${literal(Bucket)}`,
      permission: "s3:CreateBucket",
      send(sdk) {
        prepare?.(sdk);
        return sdk.createBucket({ Bucket });
      },
    });

  try {
    await create();
  } catch (error) {
    // Ceph takes any region in a signature, but only its own as a location.
    const ownLocations = isRefusal(error, "InvalidLocationConstraint");
    if (!endpoint || !ownLocations) throw error;
    await create(leaveLocationOut);
  }
}

/** The SDK fills in the region as the location; this takes it out again. */
function leaveLocationOut(sdk: S3) {
  sdk.middlewareStack.add(
    (next) => (args) => {
      const input = { ...args.input, CreateBucketConfiguration: undefined };
      return next({ ...args, input });
    },
    { step: "initialize", priority: "low" },
  );
}

export async function deleteBucket(api: Api, Bucket: string) {
  try {
    await api({
      purpose: `delete the bucket ${literal(Bucket)}`,
      permission: "s3:DeleteBucket",
      send: (sdk) => sdk.deleteBucket({ Bucket }),
    });
  } catch (error) {
    if (!isRefusal(error, "NoSuchBucket")) throw error;
  }
}
