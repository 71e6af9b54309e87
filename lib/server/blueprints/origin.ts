/** Which blueprint a deployment goes by, whoever opens it and whenever. */
import type { Blueprint } from "@/lib/blueprints/schema";
import { isNamed, type Source } from "@/lib/extensions/extension";
import { candidates, inUse } from "../extensions/lookup";
import type { Access } from "../workspaces/access";
import { findBlueprint } from "./find";

/** A deployment stores it as JSON. */
interface Origin {
  source: Source;
  /** Set if the blueprint, or a component of it, is this user's own. */
  userId?: string;
  /** As it was when the deployment was begun or last submitted. */
  snapshot: Blueprint;
}

export async function newOrigin(access: Access, name: string): Promise<string> {
  const { blueprint, needs, source } = await findBlueprint(access, name);
  const components = await inUse(access, { type: "component" });
  const isPrivate =
    source === "user" ||
    components.some((one) => one.source === "user" && needs.some(isNamed(one)));
  const userId = isPrivate ? access.user.id : undefined;
  return JSON.stringify({
    source,
    userId,
    snapshot: blueprint,
  } satisfies Origin);
}

/**
 * The current version in the source that it was begun from, or else the
 * snapshot. Colleagues get the snapshot of what is someone's own: its author
 * could otherwise slip in a change for them to run with their rights.
 */
export async function blueprintOf(
  access: Access,
  deployment: { origin: string },
): Promise<Blueprint> {
  const { source, userId, snapshot }: Origin = JSON.parse(deployment.origin);
  if (userId && userId !== access.user.id) return snapshot;
  const entries = await candidates(access, {
    type: "blueprint",
    name: snapshot.name,
    from: userId ? "user" : "workspace",
  });
  const entry = entries.find((one) => one.source === source);
  return entry?.meaning?.blueprint ?? snapshot;
}

export function blueprintTitleIn(origin: string): string {
  const { snapshot }: Origin = JSON.parse(origin);
  return snapshot.title;
}

export function withSnapshot(origin: string, snapshot: Blueprint): string {
  return JSON.stringify({ ...JSON.parse(origin), snapshot });
}
