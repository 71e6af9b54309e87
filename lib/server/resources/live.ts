import { isObject, type JsonObject } from "@/lib/patch/json";
import { respell } from "@/lib/patch/merge";
import type { Target } from "./target";

/** Live state in the record's spelling, so that a server's sorting is no edit. */
export function asRecorded(
  { form }: Target,
  live: JsonObject,
  recorded: JsonObject,
): JsonObject {
  const respelled = respell(form.root.shape, live, recorded);
  return isObject(respelled) ? respelled : {};
}
