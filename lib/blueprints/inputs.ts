import {
  member,
  objectFrom,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { BlueprintError } from "./blueprint-error";
import { holds } from "./conditions";
import type { Blueprint } from "./schema";
import { newBudget, substitute, type Budget } from "./substitute";

/** The answer that lists the components which were chosen. */
export const COMPONENTS_KEY = "components";

export interface Input {
  key: string;
  step: string;
  /** JSON Schema, with its default worked out. */
  schema: JsonObject;
  required: boolean;
  /** Whether its own and its step's conditions hold. */
  asked: boolean;
  value: Slot;
}

/** Each input's condition and default see the answers that come before it. */
export function inputsOf(
  { steps }: Blueprint,
  scope: JsonObject,
  given: JsonObject,
): Input[] {
  const answers: JsonObject = {};
  const known = { ...scope, answers };
  const budget = newBudget();
  return steps.flatMap((step) => {
    const shown = holds(step.when, known);
    return Object.entries(step.inputs).map(([key, definition]) => {
      const { when, optional, default: template, ...rest } = definition;
      const asked = shown && holds(when, known);
      const fallback = asked ? defaultOf(template, known, budget) : undefined;
      const value = asked ? (member(given, key) ?? fallback) : undefined;
      answers[key] = value;
      const schema = objectFrom(Object.entries({ ...rest, default: fallback }));
      return { key, step: step.id, schema, required: !optional, asked, value };
    });
  });
}

/** A default that is made from an answer which is still missing is no default. */
function defaultOf(template: Slot, scope: JsonObject, budget: Budget): Slot {
  try {
    return substitute(template, scope, { budget });
  } catch (error) {
    if (error instanceof BlueprintError) return undefined;
    throw error;
  }
}

/** With defaults, and without what is not asked. */
export function answersOf(inputs: Input[]): JsonObject {
  return objectFrom(inputs.map(({ key, value }) => [key, value]));
}

export function schemaOf(inputs: Input[]): JsonObject {
  return {
    type: "object",
    properties: objectFrom(inputs.map(({ key, schema }) => [key, schema])),
    required: inputs
      .filter(({ asked, required }) => asked && required)
      .map(({ key }) => key),
  };
}

export function chosenIn(given: JsonObject): string[] | undefined {
  const chosen = member(given, COMPONENTS_KEY);
  if (chosen === undefined || chosen === null) return undefined;
  return [chosen]
    .flat()
    .map((name) => (typeof name === "string" ? name : JSON.stringify(name)));
}
