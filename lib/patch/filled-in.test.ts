import fc from "fast-check";
import { expect, test } from "vitest";
import { filledIn } from "./filled-in";

const row = { type: "object", members: {} };
const shape = {
  type: "object",
  members: {
    networks: { type: "list", row, keys: ["name"], ordered: false, empty: [] },
  },
};

test("an address that the server allocated joins the row it belongs to", () => {
  const written = { networks: [{ name: "a" }, { name: "b" }] };
  const found = { networks: [{ name: "b", ip: "10.0.0.2" }, { name: "a" }] };
  expect(filledIn(shape, { before: {}, written, found })).toEqual({
    networks: [{ name: "a" }, { name: "b", ip: "10.0.0.2" }],
  });
});

test("a removal that the server ignored is not taken for an addition", () => {
  const before = { cors: true, networks: [{ name: "a" }, { name: "b" }] };
  const written = { networks: [{ name: "a" }] };
  expect(filledIn(shape, { before, written, found: before })).toEqual(written);
});

test("an empty list that the server spells out is not recorded", () => {
  const found = { networks: [] };
  expect(filledIn(shape, { before: {}, written: {}, found })).toEqual({});
});

test("nothing that was written is ever changed", () => {
  const flat = fc.dictionary(fc.constantFrom("a", "b", "c"), fc.integer());
  fc.assert(
    fc.property(flat, flat, flat, (before, written, found) => {
      const result = filledIn(shape, { before, written, found });
      expect(result).toMatchObject({ ...written });
    }),
  );
});
