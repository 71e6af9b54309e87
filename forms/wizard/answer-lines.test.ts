import { expect, test } from "vitest";
import { customForm } from "@/forms/custom";
import { childField } from "@/lib/schema/field";
import { answerLines } from "./answer-lines";

function lines(schema, value) {
  const { root } = customForm({
    kind: "sample",
    title: "Sample",
    description: "",
    format: "json",
    schema: { type: "object", properties: { answer: schema } },
  });
  return answerLines(childField(root, "answer"), value);
}

const choice = {
  enum: ["verify", "none"],
  "x-labels": { verify: "Check the certificate", none: "Do not encrypt" },
};

test("a choice is reviewed in the words in which it was offered", () => {
  expect(lines(choice, "none")).toEqual(["Do not encrypt"]);
  expect(lines(choice, "other")).toEqual(["`other`"]);
  expect(lines(choice, undefined)).toEqual(["not set"]);
  const several = { type: "array", items: choice, uniqueItems: true };
  expect(lines(several, ["verify", "none"])).toEqual([
    "Check the certificate; Do not encrypt",
  ]);
});

test("each row of a list is reviewed on a line of its own, up to twelve", () => {
  const items = { type: "object", properties: { name: { type: "string" } } };
  const rows = (length) =>
    lines(
      { type: "array", items },
      Array.from({ length }, (_, index) => ({ name: `n${index}` })),
    );
  expect(rows(0)).toEqual(["none"]);
  expect(rows(4)).toEqual(["name `n0`", "name `n1`", "name `n2`", "name `n3`"]);
  expect(rows(14).slice(-2)).toEqual(["name `n11`", "and 2 more rows"]);
});
