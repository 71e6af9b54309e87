import { createHash } from "node:crypto";
import * as z from "zod";
import {
  NINE_TOKENS,
  usesStaticToken,
  type NineSettings,
} from "@/forms/connections/nine";
import { literal } from "@/lib/schema/describe";
import { guardedRequest, type Network, type Reply } from "../network/request";
import { retryAfter } from "../network/retry-after";
import { ProviderError } from "../provider-error";
import { readAnswer } from "./answers";

export interface Tokens {
  current(): Promise<string>;
  /** Forgets a token that was refused, and says whether another can be had. */
  discard(token: string): boolean;
}

/** In seconds, for a server that does not say. */
const ASSUMED_LIFETIME = 60;
/** The share of a token's lifetime after which it is replaced. */
const USABLE_SHARE = 0.8;

const grantSchema = z.object({
  access_token: z.string().regex(/^[!-~]+$/),
  expires_in: z.number().positive().catch(ASSUMED_LIFETIME),
});

interface Grant {
  pending: Promise<string>;
  token?: string;
  renewAt: number;
}

/** A client lives for one request, so tokens are kept by their credentials. */
const grants = new Map<string, Grant>();

export function tokensFor(settings: NineSettings, network: Network): Tokens {
  if (usesStaticToken(settings)) {
    return { current: async () => settings.token ?? "", discard: () => false };
  }

  const { tokenUrl = NINE_TOKENS, clientId = "", clientSecret = "" } = settings;
  const key = createHash("sha256")
    .update(
      JSON.stringify([tokenUrl, clientId, clientSecret, network.allowPrivate]),
    )
    .digest("hex");

  function begin(): Grant {
    const asked = Date.now();
    const grant: Grant = {
      renewAt: Infinity,
      pending: requestToken(new URL(tokenUrl), clientId, clientSecret, network)
        .then(({ access_token, expires_in }) => {
          grant.token = access_token;
          grant.renewAt = asked + expires_in * 1000 * USABLE_SHARE;
          return access_token;
        })
        .catch((error) => {
          grants.delete(key);
          throw error;
        }),
    };
    grants.set(key, grant);
    return grant;
  }

  return {
    current() {
      for (const [other, { renewAt }] of grants) {
        if (renewAt <= Date.now()) grants.delete(other);
      }
      return (grants.get(key) ?? begin()).pending;
    },

    discard(token) {
      // Another request may have replaced it already.
      if (grants.get(key)?.token === token) grants.delete(key);
      return true;
    },
  };
}

async function requestToken(
  url: URL,
  clientId: string,
  clientSecret: string,
  network: Network,
) {
  const body = new URLSearchParams({
    grant_type: "client_credentials",
    client_id: clientId,
    client_secret: clientSecret,
  }).toString();
  const headers = {
    accept: "application/json",
    "content-type": "application/x-www-form-urlencoded",
  };

  const reply = await guardedRequest(
    { url, method: "POST", headers, body },
    network,
  ).catch((error) => {
    // Asking for a token changes nothing, so its outcome is never unclear.
    if (!(error instanceof ProviderError)) throw error;
    throw new ProviderError(error.reason, error.message);
  });
  const grant = reply.status === 200 && readAnswer(reply, grantSchema);
  if (!grant) throw whyNoToken(url, reply);
  return grant;
}

function whyNoToken(url: URL, reply: Reply): ProviderError {
  const { status, headers } = reply;
  if (status === 429 || status >= 500) {
    return new ProviderError(
      "unavailable",
      `Nine's sign-in service is busy or failing (HTTP ${status}). Try again shortly.`,
      { retryAfter: retryAfter(headers["retry-after"]) },
    );
  }
  const { error } = readAnswer(reply, z.object({ error: z.string() })) ?? {};
  if (error === "invalid_client" || error === "unauthorized_client") {
    return new ProviderError(
      "credentials",
      "Nine does not accept this client ID and secret. Copy both again from the API service account, and check that it still exists.",
    );
  }
  return new ProviderError(
    "host",
    `${literal(url.host)} answered (HTTP ${status}), but gave no token. Check that the token address is the service account's ${literal("token_url")}.`,
  );
}
