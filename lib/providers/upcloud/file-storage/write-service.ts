import { service as form } from "@/forms/file-storage/service";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { isObject, objectFrom, type Slot } from "@/lib/patch/json";
import { createMergePatch } from "@/lib/patch/merge-patch";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Step } from "@/lib/providers/provider";
import { asPartial, ProviderError } from "@/lib/providers/provider-error";
import type { Api } from "../api";
import { followDeletion, refuseNamesake } from "../lifetime";
import {
  findService,
  isBeingDeleted,
  networksSchema,
  ROOT,
  serviceByUuid,
  toSpec,
} from "./service";

export async function createService(api: Api, id: string, spec: Slot) {
  if (!isObject(spec)) return;
  const found = await findService(api, id);
  if (found) {
    const { encrypted } = spec;
    return refuseNamesake(form.shape, spec, { encrypted, ...toSpec(found) });
  }
  // UpCloud takes from 1 to 255 shares here, or none at all.
  const shares = rowsAt(spec, "shares").length > 0 ? spec.shares : undefined;
  const purpose = `create the service ${literal(textAt(spec, "name"))}`;
  await api.send("POST", { path: [ROOT], body: { ...spec, shares }, purpose });
}

export async function deleteService(api: Api, id: string) {
  const service = await findService(api, id);
  if (!service || isBeingDeleted(service)) return;
  const { uuid, name } = service;
  const purpose = `delete the service ${literal(name)}`;
  await api.remove({ path: [ROOT, uuid], purpose });
  await followDeletion(name, () => serviceByUuid(api, uuid), isBeingDeleted);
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
    const known = networksSchema.parse(step.from).map(({ uuid }) => uuid);
    if (!known.includes(live.uuid)) {
      const message = `Someone else has just attached the network ${literal(live.name)}. Review the change again.`;
      throw new ProviderError("refused", message);
    }
    const purpose = `detach the network ${literal(live.name)}`;
    await api.remove({ path: [...networks, live.name], purpose });
  }
  if (to) {
    const purpose = `attach the network ${literal(to.name)}`;
    await api
      .send("POST", { path: networks, body: to, purpose, locate })
      .catch((error) => {
        throw live ? asPartial(error) : error;
      });
  }
}
