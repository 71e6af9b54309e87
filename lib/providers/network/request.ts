import http from "node:http";
import https from "node:https";
import { isIP } from "node:net";
import type { Reply } from "@/public/formwork-provider";
import { ProviderError } from "../provider-error";
import { failureToAnswer, failureToConnect } from "./connection-failure";
import { guardedLookup, hostOf, permittedAddresses, type Guard } from "./guard";

export interface Outgoing {
  url: URL;
  method: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
}

export type { Reply };

export interface Network extends Guard {
  /** Milliseconds for the look-up, the connection and the TLS handshake. */
  connectTimeout?: number;
  /** Milliseconds from then until the last byte of the answer. */
  answerTimeout?: number;
}

const CONNECT_TIMEOUT = 10_000;
const ANSWER_TIMEOUT = 30_000;
const MAX_ANSWER_BYTES = 16 * 1024 * 1024;

/** Node's 250 ms gives up on every address of a server that is far away. */
const TIMEOUT_PER_ADDRESS = 2000;

/**
 * Makes one HTTP request through the address guard, on a connection of its own
 * that is closed afterwards. Any status is a reply, so a redirect is never
 * followed. A failure of the network is a `ProviderError`.
 */
export async function guardedRequest(
  { url, method, headers, body }: Outgoing,
  network: Network,
): Promise<Reply> {
  if (isIP(hostOf(url))) await permittedAddresses(hostOf(url), network);

  const secure = url.protocol === "https:";
  const transport = secure ? https : http;
  const agent = new transport.Agent({
    keepAlive: false,
    lookup: guardedLookup(network),
    autoSelectFamilyAttemptTimeout: TIMEOUT_PER_ADDRESS,
  });
  const request = transport.request(url, { method, headers, agent });

  let connected = false;
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<Reply>((resolve, reject) => {
      function allow(milliseconds: number) {
        clearTimeout(timer);
        timer = setTimeout(reject, milliseconds, systemError("ETIMEDOUT"));
      }

      allow(network.connectTimeout ?? CONNECT_TIMEOUT);
      request.on("socket", (socket) => {
        socket.once(secure ? "secureConnect" : "connect", () => {
          connected = true;
          allow(network.answerTimeout ?? ANSWER_TIMEOUT);
        });
      });
      request.on("response", (response) => {
        collect(response).then(resolve, reject);
      });
      request.on("error", reject);
      request.end(body);
    });
  } catch (error) {
    if (error instanceof ProviderError) throw error;
    const writes = method !== "GET" && method !== "HEAD";
    throw connected
      ? failureToAnswer(url, codeOf(error), writes)
      : failureToConnect(url, codeOf(error));
  } finally {
    clearTimeout(timer);
    request.destroy();
  }
}

async function collect(response: http.IncomingMessage): Promise<Reply> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > MAX_ANSWER_BYTES) throw systemError("EMSGSIZE");
    chunks.push(chunk);
  }

  const headers = Object.entries(response.headers).map(([name, value]) => [
    name,
    String(value),
  ]);
  return {
    status: response.statusCode ?? 0,
    headers: Object.fromEntries(headers),
    body: Buffer.concat(chunks).toString(),
  };
}

function systemError(code: string): Error {
  return Object.assign(new Error(code), { code });
}

function codeOf(error: unknown): string {
  return error instanceof Error && "code" in error
    ? String(error.code)
    : "unknown error";
}
