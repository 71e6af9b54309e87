import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import type { ResourceForm } from "@/lib/schema/form";
import { validate } from "@/lib/schema/validate";
import { fieldProblem, refuseErrors } from "../problem";
import { parseWith } from "./route";

export async function simulate(
  form: ResourceForm,
  request: { spec: JsonObject; query: JsonObject; name?: string },
): Promise<JsonObject> {
  const { simulations } = (await form.tools()).tools;

  const simulation = simulations.find(
    ({ type }) => type === request.query.type,
  );
  if (!simulation) {
    const message = `For ${form.kind}, choose one of ${simulations.map(({ type }) => type).join(", ")}.`;
    throw fieldProblem("invalid", "/query/type", message);
  }

  const context = { name: request.name };
  const spec = applyMergePatch({}, request.spec);
  refuseErrors(validate(form.root, spec, context));
  const { query } = parseWith(z.object({ query: simulation.query }), request);
  return simulation.run(spec, query, context);
}
