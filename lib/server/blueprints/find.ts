import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { readBlueprint, readComponent } from "@/lib/blueprints/read";
import type { Blueprint, Component } from "@/lib/blueprints/schema";
import { unlessMissing } from "@/lib/providers/files/file-errors";
import { fieldProblem } from "../problem";
import type { Access } from "../workspaces/access";

const ROOT = path.resolve(
  /* turbopackIgnore: true */ fileURLToPath(import.meta.url),
  "../../../../forms/blueprints",
);

const at = (...names: string[]) =>
  path.join(/* turbopackIgnore: true */ ROOT, ...names);

async function read(name: string) {
  const text =
    /^[a-z][a-z0-9-]*$/.test(name) &&
    (await unlessMissing(readFile(at(name, "blueprint.yaml"), "utf8")));
  if (!text) return undefined;
  const components = new Map<string, Component>();
  for (const file of (await unlessMissing(readdir(at("components")))) ?? []) {
    const { value } = readComponent(
      await readFile(at("components", file), "utf8"),
    );
    if (value) components.set(value.name, value);
  }
  return readBlueprint(text, (name) => components.get(name));
}

export async function getBlueprint(
  _: Access,
  name: string,
): Promise<Blueprint> {
  const { value, problems = [] } = (await read(name)) ?? {};
  if (value) return value;
  const message = problems[0]
    ? `The blueprint "${name}" is broken. Line ${problems[0].line}: ${problems[0].message}`
    : `There is no blueprint named "${name}".`;
  throw fieldProblem("invalid", "/blueprint", message);
}

export async function listBlueprints(_: Access) {
  const names = (await readdir(at())).filter((name) => !name.includes("."));
  const readings = await Promise.all(names.map(read));
  return readings.flatMap((reading) => {
    if (!reading?.value) return [];
    const { name, title, description, version, providers } = reading.value;
    const source = "built-in" as const;
    return { name, title, description, version, providers, source };
  });
}
