import { literal } from "@/lib/schema/describe";
import type { Outgoing, Reply } from "../network/request";
import { retryAfter } from "../network/retry-after";
import { ProviderError, type Cause } from "../provider-error";
import type { Call } from "./api";
import { diagnose } from "./diagnosis";
import type { Settings } from "./sdk";

export interface Exchange {
  request: Outgoing;
  reply: Reply;
}

/** An error status from the server. */
export class S3Refusal extends ProviderError {
  readonly #exchange: Exchange;

  constructor(
    [reason, message]: [Cause, string],
    /** S3's name for the error; empty if it gave none. */
    readonly code: string,
    exchange: Exchange,
  ) {
    const { status, headers } = exchange.reply;
    const wait = retryAfter(headers["retry-after"]);
    super(reason, message, {
      // A 503 may come from a proxy that had already passed the request on.
      unclear: writes(exchange) && status >= 500 && status !== 501,
      ...(wait !== undefined && { retryAfter: wait }),
    });
    this.#exchange = exchange;
  }

  /** A getter, so that logging the error leaves the request's token out. */
  get exchange(): Exchange {
    return this.#exchange;
  }

  get notImplemented(): boolean {
    return this.code === "NotImplemented" || this.exchange.reply.status === 501;
  }
}

export function isRefusal(error: unknown, ...codes: string[]): boolean {
  return error instanceof S3Refusal && codes.includes(error.code);
}

function writes({ request }: Exchange): boolean {
  return request.method !== "GET";
}

export function notS3(exchange: Exchange): ProviderError {
  const { request, reply } = exchange;
  return new ProviderError(
    "host",
    `${literal(request.url.host)} answered (HTTP ${reply.status}), but not as S3 does. Check that the endpoint is the S3 API's own address and port: not a web console's, and without a bucket name.`,
    { unclear: writes(exchange) && reply.status < 300 },
  );
}

/** Puts what the SDK threw into words. There is no exchange if nothing was sent. */
export function explain(
  error: unknown,
  exchange: Exchange | undefined,
  call: Call<unknown>,
  settings: Settings,
): ProviderError {
  const thrown = error instanceof Error ? error : new Error(String(error));
  if (!exchange) {
    const why = quotable(thrown.message, settings);
    const message = `Formwork could not put together the request to ${call.purpose}: ${why}`;
    return new ProviderError("refused", message);
  }

  const { reply } = exchange;
  const isS3Error = /<Error[\s>]/.test(reply.body) && "Code" in thrown;
  const code = isS3Error ? quotable(String(thrown.Code), settings) : "";
  // Ceph gives no message, and the SDK then makes one up.
  const said = isS3Error && !/^Unknown(Error)?$/.test(thrown.message);
  const message = said ? quotable(thrown.message, settings) : "";

  const diagnosis = diagnose({ ...exchange, code, message, call, settings });
  return diagnosis ? new S3Refusal(diagnosis, code, exchange) : notS3(exchange);
}

/** Someone else's text, made fit to show: short, and with no secret in it. */
function quotable(text: string, { secretAccessKey, sessionToken }: Settings) {
  return text
    .replaceAll(secretAccessKey, "(hidden)")
    .replaceAll(sessionToken ?? secretAccessKey, "(hidden)")
    .replace(/\s+/g, " ")
    .replaceAll("`", "'")
    .trim()
    .slice(0, 300);
}
