import { expect, it } from "vitest";
import { exampleRoot as root } from "@/e2e/example-form";
import { group } from "./containers";
import { describeChanges, describeValue, literal } from "./describe";
import { text } from "./inputs";

const [a, b] = ["a", "b"].map((id) => ({ id, mode: "open" }));
const changes = (before, after) =>
  describeChanges(root, { rules: before }, { rules: after });

it("names a changed field by its labels and its row's key", () => {
  const expiring = (days) => ({ ...b, expiry: { days } });
  expect(changes([a, expiring(1)], [expiring(2)])).toEqual([
    {
      pointer: "/rules/0",
      action: "remove",
      trail: ["Rules"],
      before: "ID `a`, mode `open`",
    },
    {
      pointer: "/rules/0/expiry",
      action: "change",
      trail: ["Rules", "b", "Expiry"],
      before: "days 1 day",
      after: "days 2 days",
    },
  ]);
});

it("shows a rename as one change", () => {
  expect(changes([a], [b])).toMatchObject([
    { pointer: "/rules/0/id", before: "`a`", after: "`b`" },
  ]);
});

it("shows a new order by the rows' keys", () => {
  expect(changes([a, b], [b, a])).toMatchObject([
    { action: "reorder", before: "`a`, then `b`", after: "`b`, then `a`" },
  ]);
});

it("lists only the members that a set gained or lost", () => {
  const origins = (origins) => [{ ...a, origins }];
  expect(changes(origins(["x", "y"]), origins(["z", "x"]))).toMatchObject([
    { action: "remove", before: "`y`" },
    { action: "add", after: "`z`" },
  ]);
  expect(changes(origins(["x", "y"]), origins(["y", "x"]))).toEqual([]);
  expect(changes(origins("x"), origins(["x"]))).toHaveLength(1);
});

it("names map keys and unknown fields as they are", () => {
  expect(
    describeChanges(root, {}, { tags: { "a/b": "" }, later: true }),
  ).toEqual([
    {
      pointer: "/tags/a~1b",
      action: "add",
      trail: ["Tags", "a/b"],
      after: "empty",
    },
    { pointer: "/later", action: "add", trail: ["later"], after: "on" },
  ]);
});

it("never shows a secret", () => {
  for (const before of [{ secret: "old-secret" }, undefined]) {
    const found = describeChanges(root, before, { secret: "new-secret" });
    expect(JSON.stringify(found)).toContain("(hidden)");
    expect(JSON.stringify(found)).not.toContain("-secret");
  }
});

it("uses a row's own sentence, unless the row is too unfinished for it", () => {
  const row = group(
    { name: text({ label: "Name" }), path: text({ label: "Path" }) },
    { label: "Row", describe: ({ path }) => `At ${literal(path)}` },
  );
  expect(describeValue(row, { path: "/a`b" })).toBe("At `/aˋb`");
  expect(describeValue(row, { name: "a" })).toBe("name `a`");
});
