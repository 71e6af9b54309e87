import { compareEnvironments } from "@/lib/layers/compare";
import {
  interpolate,
  type Resolved,
  type Sources,
} from "@/lib/layers/interpolation";
import { mergeLayers, type Layer, type Merged } from "@/lib/layers/merge";
import { DEEP_TABLES } from "@/lib/layers/rules";
import { equal, type JsonObject } from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";
import {
  byEnvironment,
  fileLayers,
  layerIn,
  VARIABLES,
  type Environment,
} from "./layers";
import { isSecretPath, maskedTable } from "./secrets";
import { matchVariables, type Match } from "./variables";

/** One environment's configuration, before its placeholders are replaced. */
export interface Effective extends Merged {
  layers: Layer[];
  matches: Match[];
}

/** Checks, consequences and the editor all ask about the same spec. */
const known = new WeakMap<JsonObject, Map<Environment, Effective>>();

/** The spec need not be valid. */
export function effectiveIn(spec: JsonObject, environment: Environment) {
  const results = known.get(spec) ?? new Map<Environment, Effective>();
  const result = results.get(environment) ?? mergeSpec(spec, environment);
  known.set(spec, results.set(environment, result));
  return result;
}

function mergeSpec(spec: JsonObject, environment: Environment): Effective {
  const files = fileLayers(spec, environment);
  const variables = layerIn(spec, VARIABLES.id);
  const { values, matches } = matchVariables(variables, files);
  const layers = [...files, { id: VARIABLES.id, values }];
  return { ...mergeLayers(layers, DEEP_TABLES), layers, matches };
}

/** For checking a spec where its variables are not at hand. */
export const UNKNOWN_SOURCES: Sources = { now: new Date(0), unknown: true };

/** A variable with a secret's name is masked too. */
export function resolve({ value }: Merged, sources: Sources): Resolved {
  const { env = {}, workspace = {} } = sources;
  const safe = { env: maskedTable(env), workspace: maskedTable(workspace) };
  return interpolate(value, { ...sources, ...safe }, isSecretPath);
}

/** A key also differs where only what its placeholders name does. */
export function compareResolved(
  spec: JsonObject,
  resolved: Record<Environment, Resolved>,
) {
  const results = byEnvironment((name) => effectiveIn(spec, name));
  return compareEnvironments(results).map((row) => {
    const [first, ...others] = Object.values(resolved).map(({ value }) =>
      getAt(value, row.path),
    );
    const differs = row.differs || others.some((v) => !equal(v, first));
    return { ...row, differs };
  });
}
