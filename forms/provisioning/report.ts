/** What the API and the command line say about a spec. All of it is masked. */
import * as z from "zod";
import {
  faultAt,
  type Resolved,
  type Sources,
} from "@/lib/layers/interpolation";
import { formatKey } from "@/lib/layers/keys";
import type { KeyPath, Trace } from "@/lib/layers/merge";
import type { JsonObject } from "@/lib/patch/json";
import { getAt, toPointer } from "@/lib/patch/path";
import { objectSchema } from "@/lib/schema/json-schema";
import { isError } from "@/lib/schema/issue";
import { problemsIn } from "./checks";
import { compareResolved, effectiveIn, resolve } from "./effective";
import {
  byEnvironment,
  ENVIRONMENTS,
  LAYERS,
  type Environment,
} from "./layers";
import { masked, maskedTable } from "./secrets";

export const environmentSchema = z.enum(
  ENVIRONMENTS,
  "Choose dev, test or prod.",
);

const place = { layer: z.string(), file: z.string() };

const settingSchema = z.object({
  ...place,
  value: z.unknown().optional().describe("Absent if its table was replaced."),
  resolved: z.unknown().optional().describe("With placeholders replaced."),
  error: z.string().optional().describe("Why it has no resolved value."),
});

export const traceSchema = settingSchema.extend({
  key: z.string(),
  overrides: z
    .array(z.object({ ...place, value: z.unknown() }))
    .describe("Highest first."),
});

export const configurationSchema = z.object({
  environment: environmentSchema,
  valid: z.boolean(),
  effective: objectSchema,
  resolved: objectSchema,
  keys: z.array(traceSchema),
  issues: z.array(
    z.object({
      ...place,
      pointer: z.string(),
      message: z.string(),
      severity: z.enum(["error", "warning"]),
    }),
  ),
});

export const comparisonSchema = z.object({
  environments: z.array(environmentSchema),
  keys: z.array(
    z.object({
      key: z.string(),
      differs: z.boolean().describe("As written, or once resolved."),
      values: z.partialRecord(environmentSchema, settingSchema),
    }),
  ),
});

function placeOf(layer: string) {
  return { layer, file: LAYERS.find(({ id }) => id === layer)?.file ?? layer };
}

function traceOf(
  { path, value, origin, overrides }: Trace,
  resolved: Resolved,
): z.infer<typeof traceSchema> {
  const key = path.at(-1);
  const error = faultAt(resolved, path);
  return {
    key: formatKey(path),
    ...placeOf(origin),
    value: masked(value, key),
    resolved: error ? undefined : getAt(resolved.value, path),
    error: error?.message,
    overrides: overrides.map(({ layer, value }) => ({
      ...placeOf(layer),
      value: masked(value, key),
    })),
  };
}

export function configurationOf(
  spec: JsonObject,
  environment: Environment,
  sources: Sources,
): z.infer<typeof configurationSchema> {
  const effective = effectiveIn(spec, environment);
  const resolved = resolve(effective, sources);
  const issues = problemsIn(effective, resolved).map(
    ({ layer, path, ...rest }) => ({
      ...placeOf(layer),
      pointer: toPointer(path),
      ...rest,
    }),
  );
  return {
    environment,
    valid: !issues.some(isError),
    effective: maskedTable(effective.value),
    resolved: resolved.value,
    keys: effective.entries.map((entry) => traceOf(entry, resolved)),
    issues,
  };
}

/** Nothing if no layer of the environment sets the key. */
export function traceKey(
  spec: JsonObject,
  environment: Environment,
  path: KeyPath,
  sources: Sources,
) {
  const effective = effectiveIn(spec, environment);
  const trace = effective.trace(path);
  return trace && traceOf(trace, resolve(effective, sources));
}

export function comparisonOf(
  spec: JsonObject,
  sources: Sources,
): z.infer<typeof comparisonSchema> {
  const resolved = byEnvironment((name) =>
    resolve(effectiveIn(spec, name), sources),
  );
  const keys = compareResolved(spec, resolved).map(
    ({ path, cells, differs }) => {
      const values = byEnvironment((name) => {
        const cell = cells[name];
        if (!cell) return undefined;
        const { key, overrides, ...setting } = traceOf(cell, resolved[name]);
        return setting;
      });
      return { key: formatKey(path), differs, values };
    },
  );
  return { environments: [...ENVIRONMENTS], keys };
}
