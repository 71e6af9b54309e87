import * as z from "zod";
import { toolsOf } from "@/forms/plain";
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
  const { simulations } = await toolsOf(form);

  const simulation = simulations.find(
    ({ type }) => type === request.query.type,
  );
  if (!simulation) {
    const types = simulations.map(({ type }) => type).join(", ");
    const message = types
      ? `For ${form.kind}, choose one of ${types}.`
      : `There is nothing to simulate for ${form.kind}.`;
    throw fieldProblem("invalid", "/query/type", message);
  }

  const context = { name: request.name };
  const spec = applyMergePatch({}, request.spec);
  refuseErrors(validate(form.root, spec, context));
  const { query } = parseWith(z.object({ query: simulation.query }), request);
  return simulation.run(spec, query, context);
}
