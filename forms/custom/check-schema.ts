import type { JsonObject } from "@/lib/patch/json";
import { drawRoot } from "./fields/draw";
import { readSchema } from "./schema/read-schema";
import {
  allowsType,
  certain,
  type Schema,
  type SchemaProblem,
} from "./schema/schema";

export type { SchemaProblem };

/** The faults of a schema itself, and the parts of it that a form cannot draw. */
export function checkSchema(schema: JsonObject): SchemaProblem[] {
  const { root, problems } = readSchema(schema);
  return [...problems, ...rootProblems(root), ...drawRoot(root, "").fallbacks];
}

function rootProblems(root: Schema): SchemaProblem[] {
  return certain([root])
    .filter((schema) => schema.never || !allowsType(schema, "object"))
    .map(({ path, never }) => ({
      path: never ? path : [...path, "type"],
      message:
        "A form edits an object, which this schema does not allow. Make it a property of one.",
      severity: "error",
    }));
}
