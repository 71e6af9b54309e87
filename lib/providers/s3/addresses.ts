import type { S3 } from "@aws-sdk/client-s3";
import type { JsonObject } from "@/lib/patch/json";
import { createSdk, type Settings } from "./sdk";

/** Only the SDK knows every addressing style, so it builds a call that is never sent. */
async function addressOf(
  settings: Settings,
  call: (sdk: S3) => Promise<unknown>,
): Promise<URL> {
  let address = "";
  const sdk = await createSdk(settings, {
    md5Only: false,
    async transport({ url }) {
      address = url.href;
      return { status: 200, headers: {}, body: "" };
    },
  });
  await call(sdk);
  return new URL(address);
}

export function bucketAddress(Bucket: string, settings: Settings) {
  return addressOf(settings, (sdk) => sdk.headBucket({ Bucket }));
}

/** What a client needs. An object's address is `url`, a slash and its key. */
export async function bucketFacts(
  bucket: string,
  settings: Settings,
): Promise<JsonObject> {
  const bare = ({ origin, pathname }: URL) =>
    origin + pathname.replace(/\/$/, "");
  return {
    endpoint: bare(await addressOf(settings, (sdk) => sdk.listBuckets())),
    region: settings.region,
    url: bare(await bucketAddress(bucket, settings)),
  };
}
