import * as z from "zod";
import { isObject, keysOf, objectFrom, type Slot } from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";
import type { FakeKind } from "./kind";
import { invalid, Refusal, type Cause } from "./status";

const textMap = z.record(z.string(), z.string());

const metadata = z.object({
  name: z.string().regex(/^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$/),
  namespace: z.string().optional(),
  uid: z.string().optional(),
  resourceVersion: z.string().optional(),
  generation: z.number().optional(),
  creationTimestamp: z.string().optional(),
  deletionTimestamp: z.string().optional(),
  labels: textMap.optional(),
  annotations: textMap.optional(),
});

const secretSchema = z.object({
  apiVersion: z.literal("v1"),
  kind: z.literal("Secret"),
  metadata,
  type: z.string().default("Opaque"),
  data: z.record(z.string(), z.base64()).optional(),
});

function schemaOf({ group, kind, schema }: FakeKind) {
  return z.object({
    apiVersion: z.literal(`${group}/v1alpha1`),
    kind: z.literal(kind),
    metadata,
    spec: z.object({
      forProvider: schema,
      writeConnectionSecretToRef: z
        .object({ name: z.string(), namespace: z.string() })
        .optional(),
      deletionPolicy: z.enum(["Delete", "Orphan"]).default("Delete"),
      managementPolicies: z.array(z.string()).default(["*"]),
      providerConfigRef: z
        .object({ name: z.string() })
        .default({ name: "default" }),
    }),
    status: z.unknown().optional(),
  });
}

/** Decides on a field that the schema lacks: whether it is kept. */
export type OnUnknown = (field: string) => boolean;

/** An object as it would be stored. Without a kind, it is a Secret. */
export function admit(
  kind: FakeKind | undefined,
  given: Slot,
  onUnknown: OnUnknown,
): Slot {
  if (!isObject(given)) throw new Refusal(400, "the body is not an object");
  const result = (kind ? schemaOf(kind) : secretSchema).safeParse(given);
  if (!result.success) {
    const name = String(getAt(given, ["metadata", "name"]));
    const causes = result.error.issues.map((issue) => toCause(issue, given));
    throw invalid(kind?.kind ?? "Secret", name, causes);
  }
  return restore(given, JSON.parse(JSON.stringify(result.data)), "", onUnknown);
}

function toCause(issue: z.core.$ZodIssue, given: Slot): Cause {
  const path = issue.path.map((key) =>
    typeof key === "number" ? key : String(key),
  );
  const field = z.core.toDotPath(path);
  const value = JSON.stringify(getAt(given, path));
  if (value === undefined) {
    return { field, reason: "FieldValueRequired", message: "Required value" };
  }
  if (issue.code === "invalid_value") {
    const values = issue.values.map((item) => JSON.stringify(item)).join(", ");
    const message = `Unsupported value: ${value}: supported values: ${values}`;
    return { field, reason: "FieldValueNotSupported", message };
  }
  const message = `Invalid value: ${value}: ${issue.message}`;
  return { field, reason: "FieldValueInvalid", message };
}

/** Finds what parsing dropped, and puts back what is to be kept. */
function restore(given: Slot, parsed: Slot, at: string, keep: OnUnknown): Slot {
  if (Array.isArray(given) && Array.isArray(parsed)) {
    return parsed.map(
      (row, i) => restore(given[i], row, `${at}[${i}]`, keep) ?? null,
    );
  }
  if (!isObject(given) || !isObject(parsed)) return parsed;
  return objectFrom(
    keysOf(parsed, given).map((key) => {
      const field = at ? `${at}.${key}` : key;
      if (Object.hasOwn(parsed, key)) {
        return [key, restore(given[key], parsed[key], field, keep)];
      }
      return [key, keep(field) ? given[key] : undefined];
    }),
  );
}
