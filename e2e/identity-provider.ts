import { generateKeyPairSync, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import Provider from "oidc-provider";

const CLIENT = { client_id: "formwork", client_secret: "only-for-tests" };

const SIGN_IN_PAGE = `<!doctype html><title>Example ID</title>
<form>
  <label>User <input name="user"></label>
  <button>Sign in</button>
  <button name="cancel" value="1">Cancel</button>
</form>`;

/** A real OpenID Connect provider on loopback, which asks only for a name. */
export async function startIdentityProvider(formworkUrl: string) {
  const people = new Map<string, { email: string; email_verified: boolean }>();
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const provider = new Provider(issuer, {
    clients: [
      { ...CLIENT, redirect_uris: [`${formworkUrl}/api/v1/oidc/callback`] },
    ],
    jwks: { keys: [privateKey.export({ format: "jwk" })] },
    cookies: { keys: [randomUUID()] },
    claims: { email: ["email", "email_verified"] },
    features: { devInteractions: { enabled: false } },
    pkce: { required: () => true },
    ttl: {
      AccessToken: 600,
      Grant: 600,
      IdToken: 600,
      Interaction: 600,
      Session: 600,
    },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({ sub, ...people.get(sub) }),
    }),
  });
  const tokens: string[] = [];
  provider.on("grant.success", ({ body }) =>
    tokens.push(body.access_token, body.id_token),
  );

  async function outcome(answer: URLSearchParams) {
    if (answer.has("cancel")) return { error: "access_denied" };
    const accountId = answer.get("user");
    const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id });
    grant.addOIDCScope("openid email");
    return { login: { accountId }, consent: { grantId: await grant.save() } };
  }

  const serve = provider.callback();
  server.on("request", async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, issuer);
    if (!pathname.startsWith("/interaction/")) return serve(request, response);
    if (searchParams.size === 0) {
      return response.setHeader("Content-Type", "text/html").end(SIGN_IN_PAGE);
    }
    await provider.interactionFinished(
      request,
      response,
      await outcome(searchParams),
    );
  });

  return {
    settings: {
      FORMWORK_OIDC_ISSUER: issuer,
      FORMWORK_OIDC_CLIENT_ID: CLIENT.client_id,
      FORMWORK_OIDC_CLIENT_SECRET: CLIENT.client_secret,
      FORMWORK_OIDC_NAME: "Example ID",
    },
    /** Every token that it has issued. */
    tokens,

    /** Returns the name to sign in with. */
    addPerson(email: string, { verified = true } = {}) {
      const user = randomUUID();
      people.set(user, { email, email_verified: verified });
      return user;
    },

    /** Goes through its pages like a new browser, up to the way back. */
    async visit(start: string, answer: Record<string, string>) {
      const cookies = new Map<string, string>();
      let url = new URL(start);
      while (url.origin === issuer) {
        if (url.pathname.startsWith("/interaction/")) {
          url.search = String(new URLSearchParams(answer));
        }
        const response = await fetch(url, {
          redirect: "manual",
          headers: { cookie: [...cookies.values()].join("; ") },
        });
        for (const line of response.headers.getSetCookie()) {
          cookies.set(line.split("=")[0], line.split(";")[0]);
        }
        const location = response.headers.get("location");
        if (!location) throw new Error(await response.text());
        url = new URL(location, issuer);
      }
      return url.searchParams;
    },

    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
