import * as z from "zod";
import {
  ENVIRONMENTS,
  resolveDefaults,
  type Environment,
  type ResolvedDefaults,
} from "@/forms/defaults/layers";
import {
  isWanted,
  prefillsOf,
  withPrefills,
  type WorkspaceDefaults,
} from "@/forms/defaults/prefill";
import { editableForm } from "@/forms/resource-form";
import type { JsonObject } from "@/lib/patch/json";
import { objectSchema, valueSchema } from "@/lib/schema/json-schema";
import { formOf } from "../forms/form-of";
import { fieldProblem } from "../problem";
import { connectionOffering } from "../resources/create";
import type { Access } from "../workspaces/access";
import { readDocument } from "./documents";
import { workspaceVariables } from "./variables";

export const environmentSchema = z.enum(ENVIRONMENTS);

const path = z.array(z.string());

export const effectiveDefaultsSchema = z.object({
  environment: environmentSchema,
  values: objectSchema.describe("With their placeholders resolved."),
  origins: z.array(
    z.object({
      path,
      value: valueSchema.describe("As it is written."),
      origin: z.string(),
      overrides: z.array(z.object({ layer: z.string(), value: valueSchema })),
    }),
  ),
  faults: z
    .array(z.object({ path, message: z.string() }))
    .describe("Placeholders that cannot be resolved, and stay as written."),
});

/** What it takes to work out any environment's defaults, as of now. */
export async function workspaceDefaults(
  workspaceId: string,
): Promise<WorkspaceDefaults> {
  const { values } = await readDocument(workspaceId, "defaults");
  const variables = await workspaceVariables(workspaceId);
  return { document: values, sources: { ...variables, now: new Date() } };
}

export async function defaultsFor(
  workspaceId: string,
  environment: Environment = "workspace",
): Promise<ResolvedDefaults> {
  const { document, sources } = await workspaceDefaults(workspaceId);
  return resolveDefaults(document, environment, sources);
}

export async function effectiveDefaults(
  workspaceId: string,
  environment: Environment,
) {
  const { merged, ...resolved } = await defaultsFor(workspaceId, environment);
  return { environment, ...resolved, origins: merged.entries };
}

/** A new resource's spec, with the defaults that its kind takes. */
export async function prefilled(
  access: Access,
  request: { name: string; kind: string; connection: string },
  spec: JsonObject,
  environment: Environment,
): Promise<JsonObject> {
  const { connection, formId } = await connectionOffering(access, request);
  const form = await formOf({ kind: request.kind, formId });
  const { provider } = connection;
  const editable = editableForm(form, { provider, remoteId: request.name });
  const defaults = await defaultsFor(access.workspaceId, environment);
  const prefills = prefillsOf(editable, defaults);
  const failed = prefills.find((one) => one.fault && isWanted(spec, one));
  if (!failed) return withPrefills(spec, prefills);
  const message = `The default for ${failed.key} cannot be used. ${failed.fault} Correct it in the workspace's settings, or decline it with \`"${failed.field}": null\` in the spec.`;
  throw fieldProblem("invalid", "/environment", message);
}
