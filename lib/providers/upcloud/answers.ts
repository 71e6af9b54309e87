/** What the answers of both storage APIs have in common. */
import * as z from "zod";
import {
  isObject,
  objectFrom,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { ObservedState } from "../observation";

/** Members that Formwork does not know are kept. Answers are always JSON. */
export const open = <Members extends z.ZodRawShape>(members: Members) =>
  z.object(members).catchall(z.custom<Slot>());

/** UpCloud leaves some lists out while they are empty. */
export const listOf = <T>(item: z.ZodType<T>) =>
  z
    .array(item)
    .nullish()
    .transform((items) => items ?? []);

/**
 * How UpCloud names what it reports but is never told. In a spec, such a member
 * would drift by itself. One that is left out by mistake is still never written.
 */
const REPORTED = /^(usage$|state_|used_|total_)|_(at|state|usage|used|count)$/;

export function withoutState(object: JsonObject): JsonObject {
  const inRow = (row: Json) => (isObject(row) ? withoutState(row) : row);
  return objectFrom(
    Object.entries(object)
      .filter(([key, value]) => value !== null && !REPORTED.test(key))
      .map(([key, value]) => [
        key,
        Array.isArray(value) ? value.map(inRow) : value,
      ]),
  );
}

const messagesSchema = z
  .array(z.object({ message: z.string(), code: z.string().catch("") }))
  .catch([]);

export function stateMessages(service: JsonObject): string[] {
  return messagesSchema
    .parse(service.state_messages)
    .map(({ message, code }) =>
      `${message.replaceAll("`", "'")} ${code && `(${literal(code)})`}`.trim(),
    );
}

/** A service that is not known to be working is on its way if it is not as asked. */
export function restingState(label: string, wanted: Slot): ObservedState {
  const stopping = wanted === "stopped";
  if (label === "running") {
    return { phase: stopping ? "working" : "ready", label };
  }
  if (label === "stopped") {
    return { phase: stopping ? "stopped" : "working", label };
  }
  return { phase: /error|fail/i.test(label) ? "failing" : "unknown", label };
}
