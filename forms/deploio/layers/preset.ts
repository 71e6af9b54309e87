/** How the layers of a Deploio configuration merge. */
import { rowsAt, textAt } from "@/forms/loose-spec";
import { mergeLayers, type KeyPath, type Layer } from "@/lib/layers/merge";
import { mergeRules } from "@/lib/layers/rules";
import {
  equal,
  member,
  objectFrom,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { describeValue, literal } from "@/lib/schema/describe";
import { childField } from "@/lib/schema/field";
import { isSecretReference } from "@/lib/schema/secrets";
import { config } from "../config";
import { isUnset } from "../unset";
import { describeVariable, isSensitive } from "../variables";
import type { ConfigLayer, LayerId } from "./layer";

export const SETTINGS = Object.keys(config.fields);

export const isList = (key: string) =>
  childField(config, key)?.widget === "list";

/** A probe or a job is taken whole, as a release gives each one origin. */
export const APPLICATION_RULES = mergeRules(
  SETTINGS.map((key) => ({
    path: [key],
    strategy: isList(key) ? { uniteBy: "name" } : "replace",
  })),
  (value) => isUnset(value) || equal(value, []) || equal(value, {}),
);

export const PLATFORM_DEFAULTS: ConfigLayer = {
  id: "default",
  state: "present",
  config: { size: "micro", replicas: 1, port: 8080, enableBasicAuth: false },
  note: "Built into Deploio.",
};

/** Settings that Formwork does not know are left out, as they may be secret. */
export function knownSettings(config: Slot): JsonObject {
  return objectFrom(SETTINGS.map((key) => [key, member(config, key)]));
}

export function maskVariable(variable: Json): Json {
  const secret =
    isSensitive(variable) || isSecretReference(member(variable, "value"));
  return secret
    ? { name: textAt(variable, "name"), sensitive: true }
    : variable;
}

/** A layer that exists, in a form that may be shown to any member. */
export function presentLayer(
  id: LayerId,
  config: Slot,
  note: string,
): ConfigLayer {
  const env = rowsAt(config, "env").map(maskVariable);
  const shown = { ...knownSettings(config), env };
  const set = Object.entries(shown).filter(
    ([key, value]) => !APPLICATION_RULES.isUnset(value, [key]),
  );
  return { id, state: "present", config: objectFrom(set), note };
}

export function missingLayer(
  id: LayerId,
  state: "absent" | "unknown",
  note: string,
): ConfigLayer {
  return { id, state, config: {}, note };
}

export function toLayers(
  layers: Pick<ConfigLayer, "id" | "config">[],
): Layer[] {
  return layers.map(({ id, config }) => ({
    id,
    values: knownSettings(config),
  }));
}

export function mergeConfig(layers: Pick<ConfigLayer, "id" | "config">[]) {
  return mergeLayers(toLayers(layers), APPLICATION_RULES);
}

/** "Size", or "Variable `LOG_LEVEL`". */
export function nameSetting([key = "", name]: KeyPath): string {
  const field = childField(config, key);
  if (field?.widget !== "list" || name === undefined)
    return field?.label ?? key;
  return `${field.row.label} ${literal(name)}`;
}

/** A setting's value, or that of a list's row without its name. */
export function describeSetting(value: Slot, [key = ""]: KeyPath): string {
  if (typeof value === "string") return literal(value);
  const field = childField(config, key);
  if (field?.widget !== "list") return describeValue(field, value);
  const sentence =
    key === "env" ? describeVariable(value) : describeValue(field.row, value);
  const subject = `${literal(textAt(value, "name"))} `;
  return sentence.replace(subject, "").replace(/^is /, "");
}
