/** Creating, watching and deleting a service of either kind. */
import { setTimeout as sleep } from "node:timers/promises";
import { textAt } from "@/forms/loose-spec";
import { filledIn } from "@/lib/patch/filled-in";
import type { Slot } from "@/lib/patch/json";
import { same, type Shape } from "@/lib/patch/shape";
import { literal } from "@/lib/schema/describe";
import { ProviderError } from "../provider-error";

const PATIENCE = 5 * 60_000;
const FIRST_PAUSE = 10;
const LONGEST_PAUSE = 5000;

/** Whether the service came to be as wanted in time. One that is gone has. */
export async function waitUntil<Service>(
  look: () => Promise<Service | undefined>,
  isAsWanted: (service: Service) => boolean,
): Promise<boolean> {
  const deadline = Date.now() + PATIENCE;
  for (let pause = FIRST_PAUSE; Date.now() < deadline; pause *= 2) {
    const seen = await look().catch(unlessLasting);
    if (seen === undefined || (seen && isAsWanted(seen))) return true;
    await sleep(Math.min(pause, LONGEST_PAUSE));
  }
  return false;
}

/** One failed look says nothing about the service. */
function unlessLasting(error: unknown): null {
  const passing =
    error instanceof ProviderError &&
    (error.reason === "unavailable" || error.reason === "host");
  if (!passing) throw error;
  return null;
}

/** At first a deleted service is only `pending`, just as after any edit. */
export async function followDeletion<Service>(
  name: string,
  look: () => Promise<Service | undefined>,
  isBeingDeleted: (service: Service) => boolean,
): Promise<void> {
  let hindrance = "";
  try {
    if (await waitUntil(look, isBeingDeleted)) return;
  } catch (error) {
    if (!(error instanceof ProviderError)) throw error;
    hindrance = ` ${error.message}`;
  }
  const message = `UpCloud accepted the deletion of ${literal(name)}, but has not been seen to carry it out. It may still happen: check the Status tab shortly.${hindrance}`;
  throw new ProviderError("refused", message, { partial: true });
}

/** Taking someone else's service for an earlier attempt's would end in its deletion. */
export function refuseNamesake(shape: Shape, written: Slot, found: Slot) {
  const ours = filledIn(shape, { before: undefined, written, found });
  if (same(shape, ours, found)) return;
  const message = `Someone else has just created a service named ${literal(textAt(found, "name"))}. Adopt it, or choose another name.`;
  const errors = [{ path: ["name"], message }];
  throw new ProviderError("refused", message, { errors });
}
