import { isObject, keysOf, type JsonObject, type Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { FILE_LAYERS, layerIn, LAYERS } from "./layers";
import { isSecretKey } from "./secrets";

/** Members of a spec that are not layers. */
export function* layerFaults(spec: JsonObject): Iterable<Finding> {
  for (const key of keysOf(spec)) {
    if (LAYERS.some(({ id }) => id === key)) {
      if (isObject(spec[key])) continue;
      yield { path: [key], message: "A layer must be an object." };
      continue;
    }
    yield {
      path: [key],
      message: `${literal(key)} is not a layer. Put settings inside one of ${LAYERS.map(({ id }) => literal(id)).join(", ")}.`,
      fix: { label: "Remove", value: undefined },
    };
  }
}

/** What a file could not hold, or would give away. */
export function* unwritable(spec: JsonObject): Iterable<Finding> {
  yield* layerFaults(spec);
  for (const { id } of FILE_LAYERS) yield* valueFaults(layerIn(spec, id), [id]);
}

function valueFaults(value: Slot, path: Path): Finding[] {
  if (value === null) {
    return [
      { path, message: "TOML has no null. Remove it, or give it a value." },
    ];
  }
  if (typeof value === "number" && isSecretKey(String(path.at(-1)))) {
    const message =
      "Only text is kept as a secret, so this number is not hidden.";
    return [{ path, message, severity: "warning" }];
  }
  if (Array.isArray(value)) {
    return value.flatMap((item, index) => valueFaults(item, [...path, index]));
  }
  if (!isObject(value)) return [];
  return Object.entries(value).flatMap(([key, part]) =>
    valueFaults(part, [...path, key]),
  );
}
