/** Where an input's default comes from, in words. */
import { holds } from "@/lib/blueprints/conditions";
import type { Blueprint } from "@/lib/blueprints/schema";
import { PLACEHOLDER } from "@/lib/blueprints/substitute";
import { isObject, member, type JsonObject, type Slot } from "@/lib/patch/json";
import { startsWith } from "@/lib/patch/path";
import { definitionsOf } from "./form";
import type { Progress } from "./progress";

const LAYERS = new Map([
  ["built-in", "the built-in defaults"],
  ["workspace", "the workspace's defaults"],
]);

const OTHERS = new Map([
  ["deployment", "the deployment's name"],
  ["workspace", "the workspace's name"],
  ["connection", "the connection"],
  ["environment", "the environment"],
]);

/** The placeholders on the branches that are taken, and the conditions met. */
function* readBy(node: Slot, scope: JsonObject): Iterable<string | JsonObject> {
  if (typeof node === "string") {
    for (const [, name = ""] of node.matchAll(PLACEHOLDER)) yield name;
  } else if (isObject(node) && isObject(node.$if)) {
    yield node.$if;
    yield* readBy(holds(node.$if, scope) ? node.then : node.else, scope);
  } else if (typeof node === "object" && node) {
    for (const part of Object.values(node)) yield* readBy(part, scope);
  }
}

/** For an input that is asked, and has a default. */
export function sourcesOf(
  blueprint: Blueprint,
  { scope, origins, environment }: Progress,
  key: string,
): string[] {
  const definitions = new Map(definitionsOf(blueprint));

  function sourcesOfName(name: string): string[] {
    const [first = "", ...path] = name.split(".");
    if (first === "defaults") {
      return origins
        .filter(
          (one) => startsWith(one.path, path) || startsWith(path, one.path),
        )
        .map(({ origin }) => LAYERS.get(origin) ?? `the ${origin} defaults`);
    }
    if (first === "answers") {
      const [other = ""] = path;
      return [`"${member(definitions.get(other), "title") ?? other}"`];
    }
    return [OTHERS.get(first) ?? []].flat();
  }

  const read = [...readBy(member(definitions.get(key), "default"), scope)];
  const names = read.filter((part) => typeof part === "string");
  const sources = [...new Set(names.flatMap(sourcesOfName))];
  if (sources.length > 0) return sources;
  const byEnvironment =
    environment !== "workspace" &&
    JSON.stringify(read).includes('"environment":');
  return [
    byEnvironment ? `the blueprint, for ${environment}` : "the blueprint",
  ];
}

/** The inputs from which a planned resource has its name. */
export function inputsNaming(
  { selection, inputs, scope }: Progress,
  { component, name }: { component: string | null; name: string },
): string[] {
  const own = selection?.selected.find((one) => one.name === component);
  if (!own) return [];
  const names = own.resources.map((resource) => resource.name);
  const read = [...readBy([own.with, ...names], scope)];
  return inputs
    .filter(({ key }) => read.includes(`answers.${key}`))
    .filter(({ value }) => typeof value === "string" && name.includes(value))
    .map(({ key }) => key);
}
