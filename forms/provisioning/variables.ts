import { MASK } from "@/lib/layers/interpolation";
import { LIMITS } from "@/lib/layers/interpolation/faults";
import { wholePlaceholder } from "@/lib/layers/interpolation/template";
import { formatKey } from "@/lib/layers/keys";
import { mergeLayers, type KeyPath, type Layer } from "@/lib/layers/merge";
import { DEEP_TABLES } from "@/lib/layers/rules";
import { groupBy } from "@/lib/patch/group-by";
import {
  isObject,
  objectFrom,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { getAt, setAt } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";
import { isSecretReference } from "@/lib/schema/secrets";
import { EXPECTED, typedText, typeOf } from "./typed-text";

export const PREFIX = "PROVISIONING_";

export const VARIABLE_NAME = /^PROVISIONING_[A-Z0-9_]+$/;

/** The keys that the checks know, even where no file sets them. */
const ALWAYS_KNOWN: JsonObject = {
  paths: { base: "" },
  http: { timeout: 0 },
  providers: { upcloud: { api_key: "" } },
};

/** Two underscores between tables tell `a.b_c` from `a_b.c`. */
export function variableName(path: KeyPath, between = "_"): string {
  const words = path.map((key) => key.toUpperCase().replace(/[^A-Z0-9]/g, "_"));
  return PREFIX + words.join(between);
}

/** The layer that a process's environment makes. */
export function variablesFrom(env: JsonObject) {
  return objectFrom(
    Object.entries(env).filter(([name]) => VARIABLE_NAME.test(name)),
  );
}

/** What one variable does. With a `fault`, it does nothing. */
export interface Match {
  name: string;
  path?: KeyPath;
  value?: Json;
  fault?: { message: string; severity: "error" | "warning" };
}

/** Matches variables against the keys that `files` set, and types them alike. */
export function matchVariables(variables: JsonObject, files: Layer[]) {
  const given = Object.entries(variables);
  const matches: Match[] = [];
  let values: Slot;
  if (given.length === 0) return { values: {}, matches };

  const known = mergeLayers(
    [{ id: "", values: ALWAYS_KNOWN }, ...files],
    DEEP_TABLES,
  );
  const paths = known.entries
    .filter(({ value }) => !isObject(value))
    .map(({ path }) => path);
  const plain = groupBy(paths, (path) => variableName(path));
  const doubled = groupBy(paths, (path) => variableName(path, "__"));
  const setters = new Map<KeyPath, string>();

  function match(name: string, text: Slot): Match {
    const error = (message: string): Match => ({
      name,
      fault: { message: `${literal(name)} ${message}`, severity: "error" },
    });
    if (!VARIABLE_NAME.test(name)) {
      return error(
        `is not a name for this layer. Start with ${literal(PREFIX)}, and use capitals, digits and \`_\`.`,
      );
    }
    if (typeof text !== "string") {
      return error("must be text, as all variables are. Put it in quotes.");
    }
    const candidates = plain.get(name) ?? doubled.get(name) ?? [];
    const [path, other] = candidates;
    if (!path) return { name, fault: unknown(name, plain) };
    if (other) return error(ambiguity(name, candidates));

    const key = literal(formatKey(path));
    const rival = setters.get(path);
    if (rival)
      return error(`sets ${key}, as ${literal(rival)} does. Keep one.`);
    setters.set(path, name);

    const like = modelFor(known.value, path);
    const type = typeOf(like);
    const isSecret = text === MASK || isSecretReference(text);
    const value =
      isSecret && type !== "text"
        ? undefined
        : typedText(text, type, typeOf(getAt(like, [0])));
    if (value !== undefined) return { name, path, value };
    const found = isSecret ? "a secret" : literal(text.slice(0, 40));
    const message = `sets ${key}, so it must be ${EXPECTED[type]}, and it is ${text ? found : "empty"}.`;
    return { ...error(message), path };
  }

  for (const [name, text] of given) {
    const result = match(name, text);
    matches.push(result);
    if (result.path && !result.fault) {
      values = setAt(values, result.path, result.value);
    }
  }
  return { values: isObject(values) ? values : {}, matches };
}

/** The value that gives a key its type: its own, or the one that it names. */
export function modelFor(document: JsonObject, path: KeyPath): Slot {
  let value = getAt(document, path);
  for (let step = 0; step < LIMITS.depth; step++) {
    const name = wholePlaceholder(value);
    if (!name) break;
    if (formatKey(name) === "now.timestamp") return 0;
    value = getAt(document, name);
  }
  return value ?? getAt(ALWAYS_KNOWN, path);
}

function unknown(name: string, known: Map<string, unknown>): Match["fault"] {
  const shared = (other: string) => {
    let length = 0;
    while (length < name.length && name[length] === other[length]) length++;
    return length;
  };
  const nearest = [...known.keys()].reduce(
    (best, other) => (shared(other) > shared(best) ? other : best),
    "",
  );
  const advice =
    shared(nearest) >= PREFIX.length + 3
      ? `Set its key in a file first, or correct the name: the nearest is ${literal(nearest)}.`
      : "Set its key in a file first, or correct the name.";
  const message = `${literal(name)} matches no key, so it has no effect. ${advice}`;
  return { message, severity: "warning" };
}

function ambiguity(name: string, paths: KeyPath[]): string {
  const keys = listed(paths.map((path) => literal(formatKey(path))));
  const spelled = paths.map((path) => variableName(path, "__"));
  const clearer = spelled.find(
    (one) => one !== name && spelled.indexOf(one) === spelled.lastIndexOf(one),
  );
  const advice = clearer
    ? `Put two underscores between tables, as in ${literal(clearer)}.`
    : "Rename one of the keys.";
  return `matches ${keys}. ${advice}`;
}
