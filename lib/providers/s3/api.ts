import type { S3 } from "@aws-sdk/client-s3";
import { guardedRequest, type Network } from "../network/request";
import { ProviderError } from "../provider-error";
import { explain, notS3, S3Refusal, type Exchange } from "./failure";
import { createSdk, type Settings } from "./sdk";

/** One S3 operation. */
export interface Call<Output> {
  /** Completes "may not …": "list buckets". */
  purpose: string;
  /** The action that a policy must allow. */
  permission: string;
  /** Whether a successful answer's body is the document that was asked for. */
  expects?: (body: string) => boolean;
  send(sdk: S3): Promise<Output>;
}

export interface Answer<Output> {
  output: Output;
  /** What the output was parsed from. */
  body: string;
}

/** Makes a call once. Its failures are `ProviderError`s. */
export type Api = <Output>(call: Call<Output>) => Promise<Answer<Output>>;

export function createApi(settings: Settings, network: Network): Api {
  let md5Only = false;

  async function attempt<Output>(call: Call<Output>) {
    let exchange: Exchange | undefined;
    const sdk = await createSdk(settings, {
      md5Only,
      async transport(request) {
        const reply = await guardedRequest(request, network);
        exchange = { request, reply };
        // The SDK would read a web page as a configuration with no rules.
        const expected = call.expects ?? isNoWebPage;
        if (reply.status < 300 && !expected(reply.body)) {
          throw notS3(exchange);
        }
        return reply;
      },
    });

    try {
      const output = await call.send(sdk);
      return { output, body: exchange?.reply.body ?? "" };
    } catch (error) {
      if (error instanceof ProviderError) throw error;
      throw explain(error, exchange, call, settings);
    }
  }

  return async (call) => {
    try {
      return await attempt(call);
    } catch (error) {
      if (!(error instanceof S3Refusal && mayRefuseChecksum(error)))
        throw error;
      // The refusal changed nothing, so this is still the write's one attempt.
      md5Only = true;
      return attempt(call);
    }
  };
}

function mayRefuseChecksum({ exchange: { request, reply } }: S3Refusal) {
  if (!request.headers?.["x-amz-checksum-crc32"]) return false;
  const named = /checksum|crc32/i.test(reply.body);
  return reply.status === 501 || (reply.status === 400 && named);
}

function isNoWebPage(body: string): boolean {
  return !/^\s*<(!doctype|html)/i.test(body);
}

/** Accepts XML by a word in its root's name, whose rest varies by server. */
export function xmlAbout(word: string) {
  const root = new RegExp(`^\\s*(<\\?xml[^>]*>\\s*)?<\\w*${word}`, "i");
  return (body: string) => root.test(body);
}
