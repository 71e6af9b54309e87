/** Writes to the service itself. */
import { textAt } from "@/forms/loose-spec";
import { service as form } from "@/forms/object-storage/service";
import { objectFrom, type Slot } from "@/lib/patch/json";
import { createMergePatch } from "@/lib/patch/merge-patch";
import { literal } from "@/lib/schema/describe";
import type { Step } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Api } from "../api";
import { followDeletion, refuseNamesake } from "../lifetime";
import { privateOnlyIn } from "./plan-service";
import { listBuckets, settingsOf } from "./read";
import {
  isBeingDeleted,
  ROOT,
  serviceByUuid,
  standingService,
  type Service,
} from "./service";
import { waitUntilStable } from "./waiting";

export async function createService(api: Api, id: string, body: Slot) {
  const found = await standingService(api, id);
  if (found) return refuseNamesake(form.shape, body, settingsOf(found));
  const purpose = `create the service ${literal(textAt(body, "name"))}`;
  await api.send("POST", { path: [ROOT], body, purpose });
}

export async function deleteService(api: Api, id: string, step: Step) {
  const service = await standingService(api, id);
  if (!service) return;
  const { uuid, name } = service;
  if (!step.irreversible) await refuseErasing(api, service);

  await api.remove({
    path: [ROOT, uuid],
    // Otherwise it has to be emptied first.
    query: { force: "true" },
    purpose: `delete the service ${literal(name)}`,
  });
  await followDeletion(name, () => serviceByUuid(api, uuid), isBeingDeleted);
}

/** Undoing a creation deletes, and nobody has confirmed a loss of objects. */
export async function refuseErasing(api: Api, service: Service, only?: string) {
  const used = (await listBuckets(api, service.uuid)).find(
    ({ name, deleted, total_objects }) =>
      !deleted && total_objects > 0 && name === (only ?? name),
  );
  if (!used) return;
  const message = `The bucket ${literal(used.name)} already holds objects, so it was left as it is.`;
  throw new ProviderError("refused", message);
}

export async function writeSetting(
  api: Api,
  service: Service,
  part: string,
  { from, to }: Step,
) {
  // UpCloud fails to attach a private network while it is detaching another.
  if (part === "networks" && privateOnlyIn(to, from).length > 0) {
    await waitUntilStable(api, service);
  }
  const alone = (value: Slot) => objectFrom([[part, value]]);
  await api.send("PATCH", {
    path: [ROOT, service.uuid],
    body: createMergePatch(alone(from), alone(to ?? emptyLike(from))),
    purpose: `change the service's ${literal(part)}`,
    locate: ([key, ...rest]) => (key === part ? rest : undefined),
  });
}

/** UpCloud is known to take these, which is more than can be said of `null`. */
function emptyLike(value: Slot): Slot {
  if (Array.isArray(value)) return [];
  return value === true ? false : undefined;
}
