import { objectFrom, type JsonObject } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Fault } from "../blueprint-error";
import { COMPONENTS_KEY } from "../inputs";
import type { AnswerCheck, WizardStep } from "../schema";
import { conditionFaults, inside, type Site } from "./conditions";
import {
  knownFrom,
  resolve,
  SURROUNDINGS,
  table,
  withNames,
  type Known,
} from "./known";
import { templateFaults } from "./templates";

/** Finds the faults of an object's JSON Schema. */
export type CheckSchema = (schema: JsonObject) => Fault[];

/** The wizard's own steps. */
const TAKEN_IDS = ["target", "components", "review"];

export function knownAnswers(steps: WizardStep[]): Known {
  const inputs = steps.flatMap(({ inputs }) => Object.entries(inputs));
  return table(
    Object.fromEntries(inputs.map(([key, input]) => [key, knownFrom(input)])),
  );
}

export function* stepFaults(
  steps: WizardStep[],
  checkSchema: CheckSchema,
): Iterable<Fault> {
  const ids = new Set(TAKEN_IDS);
  const earlier = new Map<string, Known>();
  const rule = "It holds the inputs that are listed earlier.";
  const answers: Known = { type: "table", members: earlier, rule };
  const scope = withNames(SURROUNDINGS, { answers });
  const taken = (name: string, path: Path) => ({
    path,
    message: `The name ${literal(name)} is taken.`,
  });

  for (const [index, { id, when, inputs }] of steps.entries()) {
    const site = { path: ["steps", index], scope };
    if (ids.has(id)) yield taken(id, [...site.path, "id"]);
    ids.add(id);
    yield* conditionFaults(when, inside(site, "when"));

    for (const [key, input] of Object.entries(inputs)) {
      const at = inside(site, "inputs", key);
      if (earlier.has(key) || key === COMPONENTS_KEY) yield taken(key, at.path);
      yield* inputFaults(input, at, checkSchema);
      earlier.set(key, knownFrom(input));
    }
  }
}

function* inputFaults(
  { when, optional = false, default: template, ...schema }: JsonObject,
  site: Site,
  checkSchema: CheckSchema,
): Iterable<Fault> {
  yield* conditionFaults(when, inside(site, "when"));
  yield* templateFaults(template, inside(site, "default"));
  if (typeof optional !== "boolean") {
    yield { path: [...site.path, "optional"], message: "Enter true or false." };
  }
  const isSecret =
    schema.writeOnly === true ||
    [schema.format, schema["x-widget"]].includes("password");
  if (isSecret && template !== undefined) {
    const message =
      "Every member can read a blueprint, so a secret takes no default.";
    yield { path: [...site.path, "default"], message };
  }

  const properties = objectFrom([["input", schema]]);
  for (const { path, message } of checkSchema({ type: "object", properties })) {
    yield { path: [...site.path, ...path.slice(2)], message };
  }
}

export function* checkFaults(check: AnswerCheck, site: Site): Iterable<Fault> {
  yield* conditionFaults(check.when, inside(site, "when"));
  const [key, name] =
    "at" in check
      ? ["at", check.at]
      : "networks" in check
        ? ["networks", check.networks]
        : ["addresses", check.addresses];

  function* faultsOf(key: string, name: string) {
    const known = resolve(site.scope, name);
    const path = [...site.path, key];
    if (typeof known === "string") yield { path, message: known };
    else if (key !== "at" && (known.type ?? "value") !== "value") {
      const message = `${literal(name)} is not text. Name a part of it, with \`*\` for each row of a list.`;
      yield { path, message };
    }
  }

  yield* faultsOf(key, name);
  if ("at" in check || check.within === undefined) return;
  yield* faultsOf("within", check.within);
  const rows = check.within.slice(0, check.within.lastIndexOf("*") + 1);
  if (!name.startsWith(rows)) {
    const message = `A \`*\` here means the same row, so ${literal(key)} must start with ${literal(rows)} too.`;
    yield { path: [...site.path, "within"], message };
  }
}
