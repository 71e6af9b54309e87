/** Rules that both storage products have. */
import * as z from "zod";

export const nameSchema = z
  .string()
  .max(64)
  .regex(/^[a-zA-Z0-9_-]+$/);

export const statusSchema = z.enum(["started", "stopped"]);

export const labelSchema = z.strictObject({
  key: z.string().regex(/^(?!_)[ -~]{2,32}$/),
  value: z.string().regex(/^[\p{L}\p{N}\p{P}\p{S}\p{M}\p{Z}]{0,255}$/u),
});

export const labelsSchema = uniqueBy(labelSchema, "key").max(255);

/** A list in which no two rows share a value of any of `keys`. */
export function uniqueBy<T>(row: z.ZodType<T>, ...keys: (keyof T & string)[]) {
  return z.array(row).superRefine((rows, context) => {
    for (const key of keys) {
      const values = rows.map((row) => row[key]);
      const index = values.findIndex((value, i) => values.indexOf(value) < i);
      if (index < 0) continue;
      const message = "Must be unique.";
      context.addIssue({ code: "custom", path: [index, key], message });
    }
  });
}
