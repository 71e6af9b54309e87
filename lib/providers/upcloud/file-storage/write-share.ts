import { directoryOf } from "@/forms/file-storage/shares";
import { createMergePatch } from "@/lib/patch/merge-patch";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Step } from "@/lib/providers/provider";
import { asPartial, ProviderError } from "@/lib/providers/provider-error";
import { withoutState } from "../answers";
import type { Api } from "../api";
import { UpcloudRefusal } from "../failure";
import { aclChanges, type EntryChange } from "./acl-changes";
import {
  findService,
  ROOT,
  shareSchema,
  standingShares,
  type Entry,
  type Share,
} from "./service";

/** Past this many entries, one call that replaces the ACL is better. */
const MAX_ENTRY_CALLS = 5;

/** Takes one share from whatever it is now to the step's `to`. */
export async function writeShare(api: Api, uuid: string, step: Step) {
  const from = shareSchema.optional().parse(step.from);
  const to = shareSchema.optional().parse(step.to);
  const shares = [ROOT, uuid, "shares"];
  const live = await findShare(api, uuid, step);

  if (!to) {
    if (!live) return;
    const purpose = `delete the share ${literal(live.name)}`;
    return api.remove({ path: [...shares, live.name], purpose });
  }
  try {
    if (live) return await editShare(api, shares, live, to);
    if (from) throw vanished(from);
    const purpose = `create the share ${literal(to.name)}`;
    await api.send("POST", { path: shares, body: to, purpose });
  } catch (error) {
    // An edit that keeps the name claims nothing that another share could hold.
    if (live?.name === to.name) throw error;
    throw (await stillDeleting(api, uuid, to, error)) ?? error;
  }
}

/** It may have either name by now, and a name may have gone to another share. */
export async function findShare(api: Api, uuid: string, { from, to }: Step) {
  const ends = [from, to].map((end) => shareSchema.optional().parse(end));
  const paths = new Map(ends.flatMap((e) => (e ? [[e.name, e.path]] : [])));
  for (const [name, path] of paths) {
    const purpose = `read the share ${literal(name)}`;
    const call = { path: [ROOT, uuid, "shares", name], purpose };
    const found = await api.find(call, shareSchema);
    const [share] = standingShares(found ? [found] : []);
    if (share?.path === path) return shareSchema.parse(withoutState(share));
  }
  return undefined;
}

async function editShare(api: Api, shares: string[], live: Share, to: Share) {
  const changes = aclChanges(live.acl, to.acl);
  // Replacing the ACL would send back members that may be read-only.
  const whole = changes.length > MAX_ENTRY_CALLS && live.acl.every(isPlain);

  const body = createMergePatch(live, whole ? to : { ...to, acl: live.acl });
  let written = Object.keys(body).length > 0;
  if (written) {
    const purpose = `change the share ${literal(live.name)}`;
    await api.send("PATCH", { path: [...shares, live.name], body, purpose });
  }
  for (const change of whole ? [] : changes) {
    try {
      await writeEntry(api, shares, to, change);
    } catch (error) {
      throw written ? asPartial(error) : error;
    }
    written = true;
  }
}

const isPlain = ({ name, target, permission, ...unknown }: Entry) =>
  Object.keys(unknown).length === 0;

function writeEntry(
  api: Api,
  shares: string[],
  share: Share,
  { from, to }: EntryChange,
) {
  const acl = [...shares, share.name, "acl"];
  const purposeOf = (verb: string, { name }: Entry) =>
    `${verb} the entry ${literal(name)} of the share ${literal(share.name)}`;
  const index = share.acl.findIndex((entry) => entry === to);
  const locate = (path: Path) => ["acl", index, ...path];

  if (!from) {
    const purpose = purposeOf("add", to);
    return api.send("POST", { path: acl, body: to, purpose, locate });
  }
  const path = [...acl, from.name];
  if (!to) return api.remove({ path, purpose: purposeOf("remove", from) });
  const body = createMergePatch(from, to);
  const purpose = purposeOf("change", from);
  return api.send("PATCH", { path, body, purpose, locate });
}

function vanished({ name }: Share) {
  const message = `The share ${literal(name)} has just been deleted or renamed at UpCloud. Review the change again.`;
  return new ProviderError("refused", message);
}

/** Specs leave out a share that is being erased, so its clash needs explaining. */
async function stillDeleting(
  api: Api,
  uuid: string,
  { name, path }: Share,
  error: unknown,
) {
  const clash =
    error instanceof UpcloudRefusal && [400, 409].includes(error.status);
  if (!clash) return undefined;

  const service = await findService(api, uuid).catch(() => undefined);
  const old = service?.shares.find(
    (share) =>
      share.deleting &&
      (share.name === name || directoryOf(share.path) === directoryOf(path)),
  );
  if (!old) return undefined;

  const key = old.name === name ? "name" : "path";
  const message = `UpCloud is still deleting the share ${literal(old.name)} at ${literal(old.path)}, which has this ${key}. Try again once it has left the Status tab.`;
  const errors = [{ path: [key], message }];
  return new ProviderError("unavailable", message, { errors });
}
