import type { AccessKey, KeyPair } from "@/lib/providers/access-keys";
import type { ProviderError } from "@/lib/providers/provider-error";
import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";
import { retrying } from "../changes/retry";
import { Problem } from "../problem";
import type { Opened } from "./capability";
import { isUnclear, record } from "../resources/direct-write";
import { keysOf } from "./list-keys";
import { isActive } from "./rotation";

type Keys = Opened<"accessKeys">;

export function requireRoom(
  { remote }: Keys,
  user: string,
  keys: AccessKey[],
): void {
  if (keys.filter(isActive).length < remote.maxActive) return;
  const detail = `${literal(user)} has ${remote.maxActive} active keys, which is the limit. Deactivate one first.`;
  throw new Problem("conflict", detail);
}

/** Asks once only: a second request could leave a key whose secret is lost. */
export async function createKey(opened: Keys, user: string): Promise<KeyPair> {
  const { id, remote } = opened;
  const before = await keysOf(opened, user);
  requireRoom(opened, user, before);

  const pair = await remote.create(id, user).catch(async (error) => {
    throw isUnclear(error) ? await inquire(opened, user, before, error) : error;
  });
  const { accessKeyId } = pair;
  try {
    await record(opened, "access-key.created", { user, accessKeyId });
  } catch (error) {
    // Nobody would get its secret, or learn from the log that it exists.
    await retrying(() => remote.remove(id, user, accessKeyId));
    throw error;
  }
  return pair;
}

/** A key that has appeared may be someone else's, so it is named, not deleted. */
async function inquire(
  opened: Keys,
  user: string,
  before: AccessKey[],
  error: ProviderError,
): Promise<Problem> {
  const known = before.map((key) => key.accessKeyId);
  const after = await keysOf(opened, user).catch(() => []);
  const appeared = after
    .map((key) => key.accessKeyId)
    .filter((accessKeyId) => !known.includes(accessKeyId));

  const attempted = "access-key.created";
  await record(opened, "write.unclear", { attempted, user, appeared });
  const check =
    appeared.length > 0
      ? `${literal(user)} now also has ${listed(appeared.map(literal))}, whose secret never arrived. Delete it, unless someone else has just created it, and then try again.`
      : `A key may have been created without its secret arriving. Before you try again, check the keys of ${literal(user)}, and delete a new one that nobody holds.`;
  return new Problem(
    "provider-failed",
    `${check} The cause: ${error.message}`,
    {
      cause: error.reason,
      unclear: true,
      appeared,
    },
  );
}
