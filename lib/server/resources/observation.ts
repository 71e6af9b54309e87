import type { Observation } from "@/lib/providers/observation";
import { retrying } from "../changes/retry";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { getResourceRow } from "./resources";
import { targetOf } from "./target";

export async function observeResource(
  access: Access,
  name: string,
): Promise<Observation> {
  const { driver, id } = await targetOf(await getResourceRow(access, name));
  if (!driver.observe) {
    const detail = `The provider of "${name}" reports nothing beyond its settings.`;
    throw new Problem("invalid", detail);
  }
  const observation = await retrying(async () => driver.observe?.(id));
  if (observation) return observation;
  throw new Problem("not-found", `"${name}" no longer exists at its provider.`);
}
