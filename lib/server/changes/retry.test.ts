import { expect, test } from "vitest";
import { ProviderError } from "@/lib/providers/provider-error";
import { retryDelay } from "./retry";

const busy = (details = {}) =>
  new ProviderError("unavailable", "Busy", details);

test("the pause doubles, with jitter, and the fourth attempt is the last", () => {
  for (const [attempt, most] of [
    [1, 200],
    [2, 400],
    [3, 800],
  ]) {
    const delays = Array.from({ length: 50 }, () =>
      retryDelay(busy(), attempt),
    );
    expect(Math.min(...delays)).toBeGreaterThanOrEqual(most / 2);
    expect(Math.max(...delays)).toBeLessThanOrEqual(most);
    expect(new Set(delays).size).toBeGreaterThan(1);
  }
  expect(retryDelay(busy(), 4)).toBeUndefined();
});

test("Retry-After is waited out in full, or not at all", () => {
  expect(retryDelay(busy({ retryAfter: 30_000 }), 1)).toBeGreaterThan(30_000);
  expect(retryDelay(busy({ retryAfter: 31_000 }), 1)).toBeUndefined();
});

test("a refusal is final, but an unclear outcome is looked into", () => {
  const unclear = new ProviderError("host", "Cut off", { unclear: true });
  expect(retryDelay(unclear, 1)).toBeGreaterThan(0);
  expect(retryDelay(new ProviderError("denied", "No"), 1)).toBeUndefined();
  expect(retryDelay(new TypeError("Our fault"), 1)).toBeUndefined();
});
