/** What lists and grants make of a document that may hold anything. */
import { isObject, keysOf, type JsonObject } from "@/lib/patch/json";
import { getAt, toPointer } from "@/lib/patch/path";
import { childField, type Field } from "@/lib/schema/field";
import type { Label } from "@/lib/schema/form";
import { count, inSentence } from "@/lib/schema/messages";
import { secretsIn } from "@/lib/schema/secrets";

const MAX_NAMED = 3;

const LABEL_MAPS = [["labels"], ["metadata", "labels"], ["tags"]];

/** "3 settings: image, ports, replicas". */
export function summarize(root: Field, spec: JsonObject): string {
  const keys = keysOf(spec);
  if (keys.length === 0) return "Nothing set";
  const names = keys.slice(0, MAX_NAMED).map((key) => {
    const label = childField(root, key)?.label ?? key;
    return label === key ? key : inSentence(label);
  });
  const more = keys.length > MAX_NAMED ? ", …" : "";
  return `${count(keys.length, "setting")}: ${names.join(", ")}${more}`;
}

export function labelsOf(root: Field, spec: JsonObject): Label[] {
  const secrets = [...secretsIn(root, spec)].map(({ path }) => toPointer(path));
  return LABEL_MAPS.flatMap((at) => {
    const map = getAt(spec, at);
    return Object.entries(isObject(map) ? map : {}).flatMap(([key, value]) => {
      const path = [...at, key];
      const isLabel =
        typeof value === "string" && !secrets.includes(toPointer(path));
      return isLabel ? { key, value, path } : [];
    });
  });
}
