import { randomUUID } from "node:crypto";
import type { FakeNineOptions } from "./options";
import type { NineReply, NineRequest } from "./request";

/** The token endpoint, and what the API server knows of its tokens. */
export class Tokens {
  readonly clientId = "formwork-service-account";
  /** Clients cache tokens by their credentials, and ports are used again. */
  readonly clientSecret = `client-secret-${randomUUID()}`;
  readonly staticToken = `static-token-${randomUUID()}`;
  private expiries = new Map<string, number>();

  grant(
    { method, headers, text }: NineRequest,
    { tokenLifetime: lifetime, organization }: FakeNineOptions,
  ): NineReply {
    const refuse = (status: number, error: string) => ({
      status,
      body: { error },
    });
    const isForm =
      headers["content-type"] === "application/x-www-form-urlencoded";
    if (method !== "POST" || !isForm) return refuse(400, "invalid_request");

    const form = new URLSearchParams(text);
    if (form.get("grant_type") !== "client_credentials") {
      return refuse(400, "unsupported_grant_type");
    }
    if (form.has("scope")) return refuse(400, "invalid_scope");
    const known =
      form.get("client_id") === this.clientId &&
      form.get("client_secret") === this.clientSecret;
    if (!known) return refuse(401, "invalid_client");

    const claims = { groups: ["/Staff", `/Customers/${organization}`] };
    const [header, payload] = [{ alg: "none" }, claims].map((part) =>
      Buffer.from(JSON.stringify(part)).toString("base64url"),
    );
    const token = `${header}.${payload}.access-token-${randomUUID()}`;
    this.expiries.set(token, Date.now() + lifetime * 1000);
    return {
      status: 200,
      body: { access_token: token, token_type: "Bearer", expires_in: lifetime },
    };
  }

  accepts({ headers }: NineRequest): boolean {
    const [, token = ""] =
      /^Bearer (.+)/.exec(headers.authorization ?? "") ?? [];
    const expiry = this.expiries.get(token) ?? 0;
    return token === this.staticToken || expiry > Date.now();
  }

  expireAll() {
    this.expiries.clear();
  }
}
