import { setTimeout as sleep } from "node:timers/promises";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { isObject, objectFrom, type Slot } from "@/lib/patch/json";
import { createMergePatch } from "@/lib/patch/merge-patch";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Step } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Api } from "../api";
import { findService, isBeingDeleted, networksSchema, ROOT } from "./service";

/** A deletion was seen to show after 10 s, and to end after 20 s. */
const DELETION = { patience: 60_000, firstPause: 50, longestPause: 2000 };

export async function createService(api: Api, id: string, spec: Slot) {
  if (!isObject(spec) || (await findService(api, id))) return;
  // UpCloud takes from 1 to 255 shares here, or none at all.
  const shares = rowsAt(spec, "shares").length > 0 ? spec.shares : undefined;
  const purpose = `create the service ${literal(textAt(spec, "name"))}`;
  await api.send("POST", { path: [ROOT], body: { ...spec, shares }, purpose });
}

/** At first a deleted service is only `pending`, just as after any edit. */
export async function deleteService(api: Api, id: string) {
  const service = await findService(api, id);
  if (!service || isBeingDeleted(service)) return;
  const { uuid, name } = service;
  const purpose = `delete the service ${literal(name)}`;
  await api.remove({ path: [ROOT, uuid], purpose });

  const deadline = Date.now() + DELETION.patience;
  for (let pause = DELETION.firstPause; Date.now() < deadline; pause *= 2) {
    // The deletion was accepted, so one failed look says nothing against it.
    const seen = await findService(api, uuid).catch(() => service);
    if (!seen || isBeingDeleted(seen)) return;
    await sleep(Math.min(pause, DELETION.longestPause));
  }
  const message = `UpCloud accepted the deletion of ${literal(name)}, but has not been seen to begin it. It may still happen: check the Status tab shortly.`;
  throw new ProviderError("unavailable", message, { unclear: true });
}

export function writeSetting(api: Api, uuid: string, part: string, step: Step) {
  const alone = (value: Slot) => objectFrom([[part, value]]);
  // An empty list is the way of clearing one that UpCloud is known to take.
  const cleared = Array.isArray(step.from) && step.to === undefined;
  return api.send("PATCH", {
    path: [ROOT, uuid],
    body: cleared
      ? { [part]: [] }
      : createMergePatch(alone(step.from), alone(step.to)),
    purpose: `change the service's ${literal(part)}`,
    locate: ([key, ...rest]) => (key === part ? rest : undefined),
  });
}

export async function writeNetwork(api: Api, uuid: string, step: Step) {
  const networks = [ROOT, uuid, "networks"];
  const purpose = "read the service's network";
  const [live] = await api.get({ path: networks, purpose }, networksSchema);
  const [to] = networksSchema.parse(step.to);
  const locate = (path: Path) => [0, ...path];

  if (to && live?.uuid === to.uuid) {
    const body = createMergePatch(live, { ...live, ...to });
    if (Object.keys(body).length === 0) return;
    const purpose = `change the network ${literal(live.name)}`;
    const path = [...networks, live.name];
    return api.send("PATCH", { path, body, purpose, locate });
  }
  if (live) {
    const purpose = `detach the network ${literal(live.name)}`;
    await api.remove({ path: [...networks, live.name], purpose });
  }
  if (to) {
    const purpose = `attach the network ${literal(to.name)}`;
    await api.send("POST", { path: networks, body: to, purpose, locate });
  }
}
