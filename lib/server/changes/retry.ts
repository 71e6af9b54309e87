import { setTimeout as sleep } from "node:timers/promises";
import { ProviderError } from "@/lib/providers/provider-error";

const MAX_ATTEMPTS = 4;
const FIRST_DELAY = 200;
/** A provider that asks for longer than this is treated as down. */
const MAX_RETRY_AFTER = 30_000;

/** How long to wait before the next attempt, if there should be one. */
export function retryDelay(
  error: unknown,
  attempt: number,
): number | undefined {
  if (!(error instanceof ProviderError) || attempt >= MAX_ATTEMPTS) return;
  const { unclear, retryAfter = 0 } = error.details;
  if (!["unavailable", "stale"].includes(error.reason) && !unclear) return;
  if (retryAfter > MAX_RETRY_AFTER) return;
  const backoff = FIRST_DELAY * 2 ** (attempt - 1);
  return retryAfter + backoff * (0.5 + Math.random() / 2);
}

/** `call` must be safe to repeat. */
export async function retrying<T>(call: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await call();
    } catch (error) {
      const delay = retryDelay(error, attempt);
      if (delay === undefined) throw error;
      await sleep(delay);
    }
  }
}
