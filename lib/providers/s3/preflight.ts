import type { CorsRequest } from "@/forms/bucket/cors/request";
import { guardedRequest, type Network } from "../network/request";
import type { PreflightAnswer } from "../provider";
import { bucketAddress } from "./addresses";
import type { Settings } from "./sdk";

/** Asks as a browser would: unsigned, and with no credentials. */
export async function sendPreflight(
  bucket: string,
  { origin, method, headers }: CorsRequest,
  settings: Settings,
  network: Network,
): Promise<PreflightAnswer> {
  const url = await bucketAddress(bucket, settings);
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
