import type { KeyStatus } from "@/lib/providers/access-keys";
import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";
import { notFound, Problem } from "../problem";
import type { Opened } from "./capability";
import { requireRoom } from "./create-key";
import { writeAudited } from "../resources/direct-write";
import { keysOf, type ListedKey } from "./list-keys";

type Keys = Opened<"accessKeys">;

interface KeyName {
  user: string;
  accessKeyId: string;
}

export async function findKey(opened: Keys, { user, accessKeyId }: KeyName) {
  const keys = await keysOf(opened, user);
  const key = keys.find((other) => other.accessKeyId === accessKeyId);
  if (!key) throw notFound(`access key of "${user}"`, accessKeyId);
  return { key, keys };
}

function requireConfirmation(
  { accessKeyId, connections }: ListedKey,
  confirm: string | undefined,
  reason: string,
) {
  if (confirm === accessKeyId) return;
  const users =
    connections.length > 0
      ? ` Formwork uses it for ${listed(connections.map(literal))}.`
      : "";
  throw new Problem(
    "confirmation-required",
    `${reason}${users} To go ahead, add ?confirm=${accessKeyId}.`,
    { connections },
  );
}

export async function setKeyStatus(
  opened: Keys,
  name: KeyName,
  { status, confirm }: { status: KeyStatus; confirm?: string },
): Promise<ListedKey> {
  const { key, keys } = await findKey(opened, name);
  if (key.status === status) return key;

  const activating = status === "Active";
  if (activating) requireRoom(opened, name.user, keys);
  else if (key.connections.length > 0) {
    requireConfirmation(key, confirm, "An inactive key stops working.");
  }

  const { id, remote } = opened;
  await writeAudited(
    opened,
    activating ? "access-key.activated" : "access-key.deactivated",
    { ...name },
    () => remote.setStatus(id, name.user, name.accessKeyId, status),
  );
  return { ...key, status };
}

export async function deleteKey(
  opened: Keys,
  name: KeyName,
  confirm: string | undefined,
): Promise<void> {
  const { key } = await findKey(opened, name);
  requireConfirmation(key, confirm, "A deleted key cannot be brought back.");
  await removeKey(opened, name);
}

export function removeKey(opened: Keys, name: KeyName): Promise<void> {
  return writeAudited(opened, "access-key.deleted", { ...name }, () =>
    opened.remote.remove(opened.id, name.user, name.accessKeyId),
  );
}
