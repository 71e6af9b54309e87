import { expect, it } from "vitest";
import { specExports } from "./spec-exports";

it.each(specExports)(
  "$id warns that it rounds a large integer",
  ({ write }) => {
    const account = { id: Number("12345678901234567890") };
    expect(write({ account }).warnings).toEqual([
      expect.stringContaining("`/account/id`"),
    ]);
    expect(write({ a: 2 ** 53 - 1, b: 1e18, c: 0.1 }).warnings).toEqual([]);
  },
);

it("names the null that stops an export as TOML", () => {
  const { write } = specExports.find(({ id }) => id === "toml");
  expect(() => write({ env: [{ value: null }] })).toThrow("`/env/0/value`");
});
