import * as client from "openid-client";
import { log } from "@/lib/server/log";
import { Problem } from "@/lib/server/problem";
import { settings } from "@/lib/server/settings";
import { singleton } from "@/lib/server/singleton";
import type { Attempt } from "./attempt";
import { Refusal } from "./refusals";

/** What the provider vouches for. Its tokens are dropped once this is known. */
export interface Person {
  subject: string;
  email: string | null;
  verified: boolean;
}

export function oidcSettings() {
  const { oidc } = settings();
  if (oidc) return oidc;
  throw new Problem("not-found", "Single sign-on is not set up here.");
}

const redirectUri = () => `${settings().origin}/api/v1/oidc/callback`;

const discovered = singleton(
  "oidc",
  (): { configuration?: client.Configuration } => ({}),
);

/** On first use, so that Formwork starts while the provider is down. */
async function discover(): Promise<client.Configuration> {
  const { issuer, clientId, clientSecret } = oidcSettings();
  const authenticate: client.ClientAuth = (server, ...request) => {
    const methods = server.token_endpoint_auth_methods_supported;
    const method = methods?.includes("client_secret_post")
      ? client.ClientSecretPost
      : client.ClientSecretBasic;
    return method(clientSecret)(server, ...request);
  };
  const execute = [client.enableNonRepudiationChecks];
  if (issuer.startsWith("http:")) execute.push(client.allowInsecureRequests);

  return (discovered().configuration ??= await client.discovery(
    new URL(issuer),
    clientId,
    undefined,
    authenticate,
    { execute, timeout: 10 },
  ));
}

/** Not the error itself: it may carry the provider's tokens. */
function logFailure(error: unknown) {
  const messages = [error, error instanceof Error && error.cause]
    .filter((part) => part instanceof Error)
    .map(({ message }) => message);
  const code = error instanceof Error && "error" in error && error.error;
  log().warn({ messages, code: code || undefined }, "Single sign-on failed");
}

export async function authorizationUrl(attempt: Attempt): Promise<string> {
  const { name } = oidcSettings();
  const configuration = await discover().catch((error) => {
    logFailure(error);
    throw new Problem(
      "provider-failed",
      `Formwork cannot reach ${name}. Try again, or ask an administrator to check FORMWORK_OIDC_ISSUER and the server's log.`,
    );
  });
  return client.buildAuthorizationUrl(configuration, {
    redirect_uri: redirectUri(),
    scope: "openid email",
    state: attempt.state,
    nonce: attempt.nonce,
    code_challenge: await client.calculatePKCECodeChallenge(attempt.verifier),
    code_challenge_method: "S256",
  }).href;
}

/** Checks the answer that the browser brought back from the provider. */
export async function identifyPerson(
  attempt: Attempt,
  answer: URLSearchParams,
): Promise<Person> {
  if (answer.get("error") === "access_denied") throw new Refusal("denied");
  try {
    const { sub, email, email_verified } = await claimsOf(attempt, answer);
    return {
      subject: sub,
      email: typeof email === "string" ? email.toLowerCase() : null,
      verified: email_verified === true,
    };
  } catch (error) {
    logFailure(error);
    throw new Refusal("failed");
  }
}

async function claimsOf(attempt: Attempt, answer: URLSearchParams) {
  const configuration = await discover();
  const tokens = await client.authorizationCodeGrant(
    configuration,
    new URL(`${redirectUri()}?${answer}`),
    {
      expectedState: attempt.state,
      expectedNonce: attempt.nonce,
      pkceCodeVerifier: attempt.verifier,
    },
  );
  const claims = tokens.claims();
  if (!claims) throw new Error("The provider sent no ID token.");

  // A provider may give the address in either place.
  const complete = claims.email_verified !== undefined;
  return complete || !configuration.serverMetadata().userinfo_endpoint
    ? claims
    : client.fetchUserInfo(configuration, tokens.access_token, claims.sub);
}
