import { expect, test } from "vitest";
import { cacheKey, RenderCache } from "./cache";

test("the result that was used longest ago makes room for the 101st", () => {
  const cache = new RenderCache();
  for (let index = 0; index < 100; index++) cache.set(`${index}`, "text");
  cache.get("0");
  cache.set("100", "");
  expect(["0", "1", "2", "100"].map((key) => cache.get(key))).toEqual([
    "text",
    undefined,
    "text",
    "",
  ]);
});

test("a very long result is not kept", () => {
  const cache = new RenderCache();
  cache.set("key", "a".repeat(250_001));
  expect(cache.get("key")).toBeUndefined();
});

test("a key depends on content and context, but not on the order of members", () => {
  const key = cacheKey("a", { x: 1, y: 2 });
  expect(cacheKey("a", { y: 2, x: 1 })).toBe(key);
  expect(cacheKey("b", { x: 1, y: 2 })).not.toBe(key);
  expect(cacheKey("a", { x: "1", y: 2 })).not.toBe(key);
});
