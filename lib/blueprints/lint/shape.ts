/** Whether a document has the keys and types that the rest can rely on. */
import type * as z from "zod";
import { isObject, member, type JsonObject, type Slot } from "@/lib/patch/json";
import { getAt, type Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { objectSchema } from "@/lib/schema/json-schema";
import { plainMessage } from "@/lib/schema/messages";
import type { Fault } from "../blueprint-error";
import {
  ANSWER_CHECKS,
  blueprintSchema,
  componentSchema,
  componentUseSchema,
} from "../schema";

export function shapeFaults(
  schema: z.ZodType,
  value: Slot,
  at: Path = [],
): Fault[] {
  const { error } = schema.safeParse(value, { error: plainMessage });
  const mistyped = new Set<string>();
  return (error?.issues ?? []).flatMap((issue) => {
    const keys = issue.path.filter((key) => typeof key !== "symbol");
    const path = [...at, ...keys];
    // zod would add limits to the news that a type is wrong.
    if (mistyped.has(path.join("/"))) return [];
    if (issue.code === "invalid_type") mistyped.add(path.join("/"));

    if (issue.code === "unrecognized_keys") {
      return issue.keys.map((key) => ({
        path: [...path, key],
        message: `${literal(key)} means nothing here. Check its spelling and its indentation.`,
      }));
    }
    // A missing key has no place of its own, so it is named.
    const message =
      getAt(value, keys) === undefined
        ? `${literal(String(keys.at(-1)))} is required.`
        : issue.message;
    return { path, message };
  });
}

export function blueprintShapeFaults(document: JsonObject): Fault[] {
  function* rowFaults(key: string, schemaOf: (row: JsonObject) => z.ZodType) {
    const rows = member(document, key);
    if (!Array.isArray(rows)) return;
    for (const [index, row] of rows.entries()) {
      if (isObject(row)) yield* shapeFaults(schemaOf(row), row, [key, index]);
    }
  }

  // A union cannot say what is wrong with a row, so each has its own kind's say.
  const kindOf = (row: Slot) =>
    Object.entries(ANSWER_CHECKS).find(([key]) => member(row, key))?.[1];
  const hasKind = ({ path: [key = "", row = ""] }: Fault) =>
    key === "checks" && kindOf(getAt(document, [key, row]));
  return [
    ...shapeFaults(blueprintSchema, document).filter((one) => !hasKind(one)),
    ...rowFaults("checks", (row) => kindOf(row) ?? objectSchema),
    ...rowFaults("components", (row) =>
      "use" in row ? componentUseSchema : componentSchema,
    ),
  ];
}
