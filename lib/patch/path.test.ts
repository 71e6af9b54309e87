import fc from "fast-check";
import { expect, it } from "vitest";
import { AWKWARD_KEYS } from "@/e2e/arbitrary-json";
import { fromPointer, getAt, setAt, toPointer } from "./path";

it("keeps keys with dots, slashes and tildes whole in a pointer", () => {
  expect(toPointer(["tags", "a/b~c.d", 0])).toBe("/tags/a~1b~0c.d/0");
  const path = fc.array(fc.constantFrom("~01", "/~", ...AWKWARD_KEYS));
  fc.assert(
    fc.property(path, (keys) => {
      expect(fromPointer(toPointer(keys))).toEqual(keys);
      expect(getAt(setAt({}, keys, "value"), keys)).toBe("value");
    }),
  );
});

it("replaces and removes rows, by number or by a pointer's text", () => {
  const spec = { rows: ["a", "b"] };
  expect(setAt(spec, ["rows", "1"], "c")).toEqual({ rows: ["a", "c"] });
  expect(setAt(spec, ["rows", 0], undefined)).toEqual({ rows: ["b"] });
  expect(setAt({}, ["rows", 0, "id"], 1)).toEqual({ rows: [{ id: 1 }] });
  expect(spec).toEqual({ rows: ["a", "b"] });
});

it.each(["name", "", "-1", "1e0", "length"])(
  "does not take %j for a row",
  (key) => {
    expect(getAt(["a", "b"], [key])).toBeUndefined();
    expect(setAt(["a", "b"], [key], "c")).toEqual(["a", "b"]);
  },
);

it("creates nothing on the way to removing what is not there", () => {
  expect(setAt({}, ["filter", "prefix"], undefined)).toEqual({});
});
