/** Which of a workspace's connections depend on a service's keys. */
import type { KeyHolder } from "@/lib/providers/access-keys";
import type { Step } from "@/lib/providers/provider";
import { literal } from "@/lib/schema/describe";
import type { Consequence } from "@/lib/schema/form";
import { retrying } from "../changes/retry";
import { db } from "../db/database";
import type { Target } from "../resources/target";

export async function withConnections(
  workspaceId: string,
  holders: KeyHolder[],
) {
  const rows = await db()
    .selectFrom("connections")
    .select(["name", "settings"])
    .where("workspaceId", "=", workspaceId)
    .orderBy("name")
    .execute();
  const signers = rows.map(({ name, settings }) => ({
    name,
    accessKeyId: JSON.parse(settings).accessKeyId,
  }));

  return holders.map(({ username, keys }) => ({
    username,
    keys: keys.map((key) => ({
      ...key,
      connections: signers
        .filter(({ accessKeyId }) => accessKeyId === key.accessKeyId)
        .map(({ name }) => name),
    })),
  }));
}

/** Keys are in no spec, so a form cannot tell which connections a plan breaks. */
export async function keysInUse(
  { driver: { accessKeys }, id, workspaceId }: Target,
  steps: Step[],
): Promise<Consequence[]> {
  const lasting = steps.filter((step) => step.irreversible);
  if (!accessKeys || lasting.length === 0) return [];

  const doomed = (await retrying(() => accessKeys.list(id))).filter(
    ({ username }) =>
      lasting.some((step) => accessKeys.areDeletedBy(step, username)),
  );
  const users = await withConnections(workspaceId, doomed);
  return users.flatMap(({ username, keys }) =>
    keys
      .flatMap(({ connections }) => connections)
      .map((name) => ({
        effect: "notice",
        path: [],
        message: `The connection ${literal(name)} signs with a key of ${literal(username)}, so Formwork loses access to its buckets.`,
      })),
  );
}
