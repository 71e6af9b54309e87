import { expect, it } from "vitest";
import { EXAMPLES } from "../examples";
import { mayHoldSample } from "./suspicion";

it.each(Object.entries(EXAMPLES))(
  "knows whether the %s example is a sample",
  (type, { files }) => {
    expect(mayHoldSample({ files })).toBe(type === "sample");
  },
);

it.each([
  'password: "half typed',
  '{"$schema": "./app.schema.json", "token": "t"}',
  "kafka:\n  properties:\n    type: plain\n    password: p\n",
  '[[items]]\nname = "a"\ntoken = "t"\n',
])("suspects %j, also beside a schema", (text) => {
  const files = { "schema.yaml": "type: object", values: text };
  expect(mayHoldSample({ files })).toBe(true);
});

it("takes a schema that is half typed, or a blank file, for no sample", () => {
  const files = { a: "properties:\n  port: { type: int", b: "" };
  expect(mayHoldSample({ files })).toBe(false);
  expect(mayHoldSample({ files, type: "sample" })).toBe(true);
});
