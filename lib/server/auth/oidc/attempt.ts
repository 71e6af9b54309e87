import { parseCookies } from "better-auth/cookies";
import * as z from "zod";
import { newSecret } from "@/lib/server/db/values";
import { seal, unseal } from "@/lib/server/secrets/cipher";
import { settings } from "@/lib/server/settings";

const LIFETIME_SECONDS = 600;

const attemptSchema = z.object({
  /** The page that it began on, where a refusal is explained. */
  from: z.string(),
  purpose: z.discriminatedUnion("type", [
    z.object({ type: z.literal("sign-in"), next: z.string() }),
    z.object({ type: z.literal("join"), invitation: z.string() }),
    z.object({ type: z.literal("link"), userId: z.string() }),
  ]),
  state: z.string(),
  nonce: z.string(),
  verifier: z.string(),
  expiresAt: z.number(),
});

/** A visit to the provider. The browser carries it, so any replica can end it. */
export type Attempt = z.infer<typeof attemptSchema>;

export type Intent = Pick<Attempt, "from" | "purpose">;

export function newAttempt(intent: Intent): Attempt {
  return {
    ...intent,
    state: newSecret(),
    nonce: newSecret(),
    verifier: newSecret(),
    expiresAt: Date.now() + LIFETIME_SECONDS * 1000,
  };
}

const secure = () => settings().origin.startsWith("https:");

/** The prefix keeps other hosts in the domain from planting one. */
const cookieName = () => `${secure() ? "__Host-" : ""}formwork.oidc`;

/** A Set-Cookie value. Without an attempt, it clears the cookie. */
export function attemptCookie(attempt?: Attempt): string {
  const value = attempt ? seal(attempt, "oidc") : "";
  return [
    `${cookieName()}=${encodeURIComponent(value)}`,
    `Max-Age=${attempt ? LIFETIME_SECONDS : 0}`,
    "Path=/; HttpOnly; SameSite=Lax",
    ...(secure() ? ["Secure"] : []),
  ].join("; ");
}

/** Nothing if the cookie is missing, forged or too old. */
export function readAttempt(headers: Headers): Attempt | undefined {
  const value = parseCookies(headers.get("cookie") ?? "").get(cookieName());
  try {
    const sealed = decodeURIComponent(value ?? "");
    const attempt = attemptSchema.parse(unseal(sealed, "oidc"));
    return attempt.expiresAt > Date.now() ? attempt : undefined;
  } catch {
    return undefined;
  }
}
