import type { CorsRequest } from "@/forms/bucket/cors/request";
import { guardedRequest, type Network } from "../network/request";
import type { PreflightAnswer } from "../provider";
import { createSdk, type Settings } from "./sdk";

/** Asks as a browser would: unsigned, and with no credentials. */
export async function sendPreflight(
  bucket: string,
  { origin, method, headers }: CorsRequest,
  settings: Settings,
  network: Network,
): Promise<PreflightAnswer> {
  const url = await addressOf(bucket, settings);
  const asked = {
    origin,
    "access-control-request-method": method,
    ...(headers.length > 0 && {
      "access-control-request-headers": headers.join(","),
    }),
  };
  const reply = await guardedRequest(
    { url, method: "OPTIONS", headers: asked },
    network,
  );

  const answered = Object.entries(reply.headers).filter(([name]) =>
    name.startsWith("access-control-"),
  );
  return { status: reply.status, headers: Object.fromEntries(answered) };
}

/** Only the SDK knows every addressing style, so it builds a call that is never sent. */
async function addressOf(Bucket: string, settings: Settings): Promise<URL> {
  let address = "";
  const sdk = await createSdk(settings, {
    md5Only: false,
    async transport({ url }) {
      address = url.href;
      return { status: 200, headers: {}, body: "" };
    },
  });
  await sdk.headBucket({ Bucket });
  return new URL(address);
}
