/** A blueprint's inputs as one form, whose draft the wizard edits step by step. */
import { customForm } from "@/forms/custom";
import { COMPONENTS_KEY } from "@/lib/blueprints/inputs";
import type { Blueprint } from "@/lib/blueprints/schema";
import {
  member,
  objectFrom,
  type Json,
  type JsonObject,
} from "@/lib/patch/json";
import type { Finding } from "@/lib/schema/field";
import type { Form } from "@/lib/schema/form";

/** Where a draft holds the environment. No input can have this name. */
export const ENVIRONMENT_KEY = "$environment";

export interface WizardForm extends Form {
  /** What the inputs' schemas say, as if every one of them were asked. */
  judge(answers: Json): Finding[];
}

export function definitionsOf({ steps }: Blueprint) {
  return steps.flatMap(({ inputs }) => Object.entries(inputs));
}

/**
 * Stored edits address its structure, so it has no conditions and no defaults:
 * it holds what was typed, whether or not that is asked for at the moment.
 */
export function wizardForm(blueprint: Blueprint): WizardForm {
  const inputs = definitionsOf(blueprint).map(([key, definition]) => {
    const { when, optional, default: template, ...schema } = definition;
    return { key, optional, schema };
  });
  const { root, sections } = customForm({
    kind: blueprint.name,
    title: blueprint.title,
    description: "",
    format: "json",
    schema: {
      type: "object",
      properties: {
        ...objectFrom(inputs.map(({ key, schema }) => [key, schema])),
        [COMPONENTS_KEY]: {
          title: "Components",
          type: "array",
          items: { type: "string" },
        },
        [ENVIRONMENT_KEY]: { title: "Environment", type: "string" },
      },
      required: inputs.filter((one) => !one.optional).map(({ key }) => key),
    },
  });
  return {
    root: { ...root, judge: () => [] },
    sections,
    judge: (answers) => root.judge?.(answers) ?? [],
  };
}

/** Leaves out the environment, and answers to an earlier version's questions. */
export function answersIn(blueprint: Blueprint, spec: JsonObject): JsonObject {
  const keys = definitionsOf(blueprint).map(([key]) => key);
  return objectFrom(
    [...keys, COMPONENTS_KEY].map((key) => [key, member(spec, key)]),
  );
}
