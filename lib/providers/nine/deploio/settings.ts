import { isUnset } from "@/forms/deploio/unset";
import { isSensitive } from "@/forms/deploio/variables";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { isObject, objectFrom, type JsonObject } from "@/lib/patch/json";
import { forProvider, type NineObject } from "../objects";

/** An object's settings, without those that are not set. Rows stay as they are. */
export function settingsOf(object: NineObject): JsonObject {
  return onlySet(forProvider(object));
}

function onlySet(settings: JsonObject): JsonObject {
  return objectFrom(
    Object.entries(settings)
      .filter(([, value]) => !isUnset(value))
      .map(([key, value]) => [key, isObject(value) ? onlySet(value) : value]),
  );
}

/** Nine requires `config`, even if nothing in it is set. */
export function storedSettings(spec: JsonObject): JsonObject {
  return { config: {}, ...onlySet(spec) };
}

export function sensitiveVariables(spec: JsonObject) {
  return [...rowsAt(spec.config, "env"), ...rowsAt(spec, "buildEnv")].filter(
    isSensitive,
  );
}

export function sensitiveValues(spec: JsonObject): string[] {
  return sensitiveVariables(spec).map((row) => textAt(row, "value"));
}
