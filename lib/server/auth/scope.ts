import { Problem } from "../problem";
import type { User } from "./users";

/** What an API token is held to. A session has no such limits. */
export interface TokenLimits {
  scope: "read" | "write";
  workspaceId: string | null;
  expiresAt: string | null;
}

/** A user, as one request shows them. */
export interface Caller extends User {
  limits?: TokenLimits;
}

/**
 * What a route asks of a token. Each includes those before it: `instance` is
 * not tied to a workspace, and `unlimited` does not expire either.
 */
export type ScopeNeed = "read" | "write" | "instance" | "unlimited";

function shortfall(
  { scope, workspaceId, expiresAt }: TokenLimits,
  need: ScopeNeed,
) {
  if (need === "read") return undefined;
  if (scope === "read")
    return "This API token is read-only. Use one with the scope `write`.";
  if (need === "write") return undefined;
  if (workspaceId)
    return "This API token is for one workspace only. Sign in, or use one for all of yours.";
  if (need === "instance" || !expiresAt) return undefined;
  return "This API token expires, and a password would outlive it. Sign in, or use a token with no expiry.";
}

export function requireScope({ limits }: Caller, need: ScopeNeed): void {
  const detail = limits && shortfall(limits, need);
  if (detail) throw new Problem("forbidden", detail);
}

/** For what concerns the whole instance. */
export function requireAdministrator(caller: Caller): void {
  requireScope(caller, "instance");
  if (caller.administrator) return;
  throw new Problem("forbidden", "Only an instance administrator may do this.");
}

/** `wanted`, or the expiry of the caller's token if that comes first. */
export function withinLifetime({ limits }: Caller, wanted: string): string {
  return limits?.expiresAt && limits.expiresAt < wanted
    ? limits.expiresAt
    : wanted;
}
