import { MASK, type Resolved, type Sources } from "@/lib/layers/interpolation";
import { hasPlaceholder } from "@/lib/layers/interpolation/template";
import { formatKey } from "@/lib/layers/keys";
import type { KeyPath } from "@/lib/layers/merge";
import { groupBy } from "@/lib/patch/group-by";
import { keysOf, type JsonObject, type Slot } from "@/lib/patch/json";
import { getAt, toPointer, type Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { listed } from "@/lib/schema/messages";
import { effectiveIn, resolve, type Effective } from "./effective";
import { ENVIRONMENTS, LAYERS, VARIABLES } from "./layers";
import { typedText } from "./typed-text";

/** Something wrong with one environment's result, and the layer to fix. */
export interface Problem {
  layer: string;
  /** Where it is in the spec. */
  path: Path;
  message: string;
  severity: "error" | "warning";
}

/** The three checks, and the faults of placeholders and variables. */
export function problemsIn(
  effective: Effective,
  resolved: Resolved,
): Problem[] {
  const origins = new Map(
    effective.entries.map(({ path, origin }) => [toPointer(path), origin]),
  );
  const setters = new Map(
    effective.matches.map(({ path = [], name }) => [toPointer(path), name]),
  );

  function at(key: KeyPath, message: string): Problem {
    const prefixes = key.map((_, depth) => key.slice(0, key.length - depth));
    const holder = prefixes.find((path) => origins.has(toPointer(path)));
    // A missing key belongs with its table, or else in the lowest layer.
    const layer =
      origins.get(toPointer(holder ?? [])) ??
      effective.trace(key)?.origin ??
      effective.trace(key.slice(0, -1))?.origin ??
      "defaults";
    const name = setters.get(toPointer(holder ?? key));
    const file = layer === VARIABLES.id ? "defaults" : layer;
    return layer === VARIABLES.id && name
      ? { layer, path: [layer, name], message, severity: "error" }
      : { layer: file, path: [file, ...key], message, severity: "error" };
  }

  const faulty = new Set(resolved.faults.map(({ path }) => formatKey(path)));
  return [
    ...[...failedChecks(effective.value, resolved.value)]
      .filter(({ key }) => !faulty.has(formatKey(key)))
      .map(({ key, message }) => at(key, message)),
    ...resolved.faults.map(({ path, message }) => at(path, message)),
    ...effective.matches.flatMap(({ name, fault }) =>
      fault
        ? { ...fault, layer: VARIABLES.id, path: [VARIABLES.id, name] }
        : [],
    ),
  ];
}

const isFilled = (value: Slot) =>
  typeof value === "string" && value.trim() !== "";

function* failedChecks(written: JsonObject, config: JsonObject) {
  const base = ["paths", "base"];
  if (!isFilled(getAt(config, base))) {
    yield {
      key: base,
      message: "`paths.base` is required: the path of a folder.",
    };
  }

  const apiKey = ["providers", "upcloud", "api_key"];
  const configured = keysOf(getAt(config, apiKey.slice(0, -1))).length > 0;
  if (configured && !isFilled(getAt(config, apiKey))) {
    const message =
      "`providers.upcloud` is configured, so it needs an `api_key`.";
    yield { key: apiKey, message };
  }

  const timeout = ["http", "timeout"];
  const value = getAt(config, timeout);
  const isFilledIn = hasPlaceholder(getAt(written, timeout));
  if (value === undefined || (isFilledIn && value === MASK)) return;
  // A workspace's variables are all text.
  const number =
    isFilledIn && typeof value === "string"
      ? typedText(value, "number")
      : value;
  if (typeof number !== "number" || number <= 0) {
    yield { key: timeout, message: "`http.timeout` must be a number above 0." };
  }
}

const EVERYWHERE = "every environment";

/** Every environment's problems, each told once and with the file to fix. */
export function findingsIn(spec: JsonObject, sources: Sources): Finding[] {
  const all = ENVIRONMENTS.flatMap((environment) => {
    const effective = effectiveIn(spec, environment);
    const problems = problemsIn(effective, resolve(effective, sources));
    return problems.map((problem) => ({ ...problem, environment }));
  });
  const alike = groupBy(all, ({ path, message }) => toPointer(path) + message);
  return [...alike.values()].flatMap(([first, ...others]) => {
    if (!first) return [];
    const { layer, path, message, severity } = first;
    const names = [first, ...others].map(({ environment }) => environment);
    const where =
      names.length < ENVIRONMENTS.length ? listed(names) : EVERYWHERE;
    const file = LAYERS.find(({ id }) => id === layer)?.file ?? layer;
    // Its message names the variable, which is the place to fix.
    const isPlain =
      where === EVERYWHERE && message.startsWith(`\`${path[1]}\``);
    if (layer === VARIABLES.id && isPlain) return { path, severity, message };
    const place = `This affects ${where}; fix it in ${literal(file)}.`;
    return { path, severity, message: `${message} ${place}` };
  });
}
