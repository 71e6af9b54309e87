import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { readWith } from "@/e2e/read-blueprint";
import { readComponent } from "@/lib/blueprints/read";

const files = readdirSync(import.meta.dirname, { recursive: true })
  .map(String)
  .filter((file) => file.endsWith(".yaml"));
const textOf = (file) =>
  readFileSync(path.join(import.meta.dirname, file), "utf8");
const shared = files.filter((file) => file.startsWith("components"));

test.each(files)("%s has no fault", (file) => {
  const { problems } = shared.includes(file)
    ? readComponent(textOf(file))
    : readWith(textOf(file), shared.map(textOf));
  expect(problems).toEqual([]);
});
