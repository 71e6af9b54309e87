/** What a wizard asks, given the answers so far, and what is wrong with them. */
import { ENVIRONMENTS, type Environment } from "@/forms/defaults/layers";
import { BlueprintError } from "@/lib/blueprints/blueprint-error";
import { answerFindings } from "@/lib/blueprints/checks";
import {
  answersOf,
  chosenIn,
  COMPONENTS_KEY,
  inputsOf,
  type Input,
} from "@/lib/blueprints/inputs";
import type { Blueprint } from "@/lib/blueprints/schema";
import { selectComponents, type Selection } from "@/lib/blueprints/selection";
import { member, type JsonObject } from "@/lib/patch/json";
import type { Finding } from "@/lib/schema/field";
import type { Section } from "@/lib/schema/form";
import { ENVIRONMENT_KEY, type WizardForm } from "./form";

export const REVIEW_STEP = "review";
export const COMPONENTS_STEP = "components";

/** What placeholders can name in one environment, and where its defaults are set. */
export interface Setting {
  scope: JsonObject;
  origins: { path: readonly string[]; origin: string }[];
}

export type Settings = Partial<Record<Environment, Setting>>;

export interface Progress extends Setting {
  environment: Environment;
  /** Those that are asked. */
  inputs: Input[];
  steps: Section[];
  selection?: Selection;
  /** Why the blueprint cannot be followed with these answers. */
  fault?: string;
}

const REVIEW: Section = {
  id: REVIEW_STEP,
  title: "Review",
  description: "Check the plan, then go ahead at the end of it.",
  fields: [],
};

const COMPONENTS: Section = {
  id: COMPONENTS_STEP,
  title: "Components",
  description: "Choose what this deployment includes.",
  fields: [COMPONENTS_KEY],
};

export function progressOf(
  blueprint: Blueprint,
  settings: Settings,
  spec: JsonObject,
): Progress {
  const named = member(spec, ENVIRONMENT_KEY);
  const environment = ENVIRONMENTS.find((one) => one === named) ?? "workspace";
  const setting = settings[environment] ?? { scope: {}, origins: [] };
  const start = { ...setting, environment };
  try {
    return { ...start, ...follow(blueprint, setting.scope, spec) };
  } catch (error) {
    if (!(error instanceof BlueprintError)) throw error;
    return { ...start, inputs: [], steps: [REVIEW], fault: error.message };
  }
}

function follow(blueprint: Blueprint, start: JsonObject, spec: JsonObject) {
  const inputs = inputsOf(blueprint, start, spec).filter(({ asked }) => asked);
  const scope = { ...start, answers: answersOf(inputs) };
  const selection = selectComponents(blueprint, scope, chosenIn(spec));
  const hasChoice =
    selection.problems.length > 0 ||
    selection.available.some((component) => component.selection !== "always");

  const asking = blueprint.steps.map(({ id, title, description }) => ({
    id,
    title,
    description,
    fields: inputs.filter(({ step }) => step === id).map(({ key }) => key),
  }));
  const steps = [
    ...asking.filter(({ fields }) => fields.length > 0),
    ...(hasChoice ? [COMPONENTS] : []),
    REVIEW,
  ];
  return { inputs, scope, selection, steps };
}

/** Defaults are judged too, since they are submitted as answers are. */
export function findingsOf(
  blueprint: Blueprint,
  form: WizardForm,
  { inputs, scope, selection }: Progress,
  spec: JsonObject,
): Finding[] {
  const answers = answersOf(inputs);
  const findings: Finding[] = [
    ...form.judge(answers),
    ...(selection ? answerFindings(blueprint, answers, scope) : []),
  ];
  const asked = findings.flatMap((finding) => {
    const [key, inner] = finding.path ?? [];
    if (!inputs.some((input) => input.key === key)) return [];
    // A part of a default is not in the draft, so a fix could not reach it.
    const inDefault =
      inner !== undefined && member(spec, String(key)) === undefined;
    return inDefault ? { ...finding, fix: undefined } : finding;
  });
  const problems = selection?.problems ?? [];
  return [
    ...asked,
    ...problems.map((message) => ({ path: [COMPONENTS_KEY], message })),
  ];
}
