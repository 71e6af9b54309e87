/** From a blueprint and answers to all that a run goes by. */
import { customForm } from "@/forms/custom";
import { exactForm } from "@/forms/custom/exact-form";
import { answerFindings } from "@/lib/blueprints/checks";
import {
  answersOf,
  chosenIn,
  COMPONENTS_KEY,
  inputsOf,
  schemaOf,
  type Input,
} from "@/lib/blueprints/inputs";
import { fitsProvider } from "@/lib/blueprints/providers";
import type { Blueprint } from "@/lib/blueprints/schema";
import { isPending, PENDING } from "@/lib/blueprints/scope";
import { selectComponents } from "@/lib/blueprints/selection";
import { objectFrom, type JsonObject } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Field } from "@/lib/schema/field";
import { listed } from "@/lib/schema/messages";
import { secretsIn } from "@/lib/schema/secrets";
import { validate } from "@/lib/schema/validate";
import { findConnection } from "../connections/connections";
import { defaultsFor } from "../defaults/defaults";
import { fieldProblem, invalid, refuseErrors } from "../problem";
import { concealPatch, withText } from "../secrets/conceal";
import type { Access } from "../workspaces/access";
import type { DeploymentRow, RunRequest } from "./rows";
import { referencesIn } from "./secrets";

type Place = Pick<DeploymentRow, "name" | "connection" | "environment">;

/** What placeholders can name before anything is answered. */
export async function scopeOf(
  access: Access,
  blueprint: Blueprint,
  { name, environment, ...place }: Place,
): Promise<JsonObject> {
  const connection = await findConnection(access, place.connection);
  if (!connection) {
    const message = `There is no connection named "${place.connection}".`;
    throw fieldProblem("invalid", "/connection", message);
  }
  const { provider } = connection;
  if (!fitsProvider(blueprint, provider)) {
    const message = `"${blueprint.title}" can be deployed to ${listed(blueprint.providers)}, and this connection is ${provider}.`;
    throw fieldProblem("invalid", "/connection", message);
  }
  const settings = JSON.parse(connection.settings);
  return {
    deployment: { name },
    workspace: { name: access.workspace.name },
    connection: { name: connection.name, provider, settings },
    environment: environment ?? undefined,
    defaults: (await defaultsFor(access.workspaceId, environment ?? undefined))
      .values,
  };
}

function definitionOf({ name, title }: Blueprint, inputs: Input[]) {
  const schema = schemaOf(inputs);
  return {
    kind: name,
    title,
    description: "",
    schema,
    format: "json" as const,
  };
}

/** Swaps secrets for references, in answers that are not asked for too. */
export function concealAnswers(
  { id }: DeploymentRow,
  blueprint: Blueprint,
  scope: JsonObject,
  given: JsonObject,
): Promise<JsonObject> {
  const inputs = inputsOf(blueprint, scope, given);
  const known = [...inputs.map(({ key }) => key), COMPONENTS_KEY];
  const unknown = Object.keys(given).filter((key) => !known.includes(key));
  if (unknown.length > 0) {
    throw invalid(
      unknown.map((key) => ({
        pointer: toPointer(["answers", key]),
        message: `"${blueprint.title}" has no such input. It has ${listed(known)}.`,
      })),
    );
  }
  const { root } = customForm(definitionOf(blueprint, inputs));
  refuseLookalikes(root, given);
  return concealPatch(id, root, { base: {}, patch: given }, ["answers"]);
}

/**
 * A reference would carry its secret to wherever the answer goes, and a pending
 * value would keep a resource's plan from its reviewers.
 */
function refuseLookalikes(root: Field, given: JsonObject) {
  let plain = given;
  for (const { path } of secretsIn(root, given)) {
    plain = withText(plain, path, "");
  }
  const errors = Object.entries(plain).flatMap(([key, value]) => {
    const [reference] = referencesIn(value ?? null);
    const found = reference ?? (isPending(value) && PENDING);
    if (!found) return [];
    const message = `Formwork uses ${literal(found)} in place of a value, so this answer cannot hold it.`;
    return { pointer: toPointer(["answers", key]), message };
  });
  if (errors.length > 0) throw invalid(errors);
}

export function toRequest(
  blueprint: Blueprint,
  start: JsonObject,
  given: JsonObject,
  onFailure: RunRequest["onFailure"],
): RunRequest {
  const inputs = inputsOf(blueprint, start, given);
  const answers = answersOf(inputs);
  const { root } = exactForm(definitionOf(blueprint, inputs));
  const findings = answerFindings(blueprint, answers, start);
  refuseErrors([...validate(root, answers, {}), ...findings], {
    within: ["answers"],
  });

  const known = { ...start, answers };
  const { selected, problems } = selectComponents(
    blueprint,
    known,
    chosenIn(given),
  );
  if (problems.length > 0) {
    const pointer = toPointer(["answers", COMPONENTS_KEY]);
    throw invalid(problems.map((message) => ({ pointer, message })));
  }
  const components = objectFrom(selected.map(({ name }) => [name, true]));
  return {
    blueprint: { ...blueprint, components: selected },
    scope: { ...known, components },
    onFailure,
  };
}
