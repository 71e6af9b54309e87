import * as z from "zod";
import { isObject, type JsonObject } from "@/lib/patch/json";

/** A kind of object in Nine's Kubernetes API. */
export interface ObjectType {
  apiVersion: string;
  kind: string;
  plural: string;
  /** What messages call one. */
  noun: string;
}

export function nineType(
  group: string,
  kind: string,
  noun: string,
): ObjectType {
  const apiVersion = `${group}.nine.ch/v1alpha1`;
  return { apiVersion, kind, plural: `${kind.toLowerCase()}s`, noun };
}

export const BUCKET = nineType("storage", "Bucket", "bucket");
export const BUCKET_USER = nineType("storage", "BucketUser", "bucket user");
export const APPLICATION = nineType("apps", "Application", "application");
export const RELEASE = nineType("apps", "Release", "release");
export const PROJECT_CONFIG = nineType(
  "apps",
  "ProjectConfig",
  "project configuration",
);

export const SECRET: ObjectType = {
  apiVersion: "v1",
  kind: "Secret",
  plural: "secrets",
  noun: "secret",
};

const section = z.custom<JsonObject>(isObject).catch(() => ({}));

/** Only what every object has is checked; the rest is whatever Nine sent. */
export const objectSchema = z.object({
  metadata: z.object({
    name: z.string(),
    resourceVersion: z.string(),
    uid: z.string().optional(),
    generation: z.number().optional(),
    creationTimestamp: z.string().nullish(),
    deletionTimestamp: z.string().nullish(),
    labels: section,
    annotations: section,
  }),
  spec: section,
  status: section,
  /** A Secret's values, in base64. */
  data: section,
});

export type NineObject = z.infer<typeof objectSchema>;

/** Its settings. */
export function forProvider({ spec }: NineObject): JsonObject {
  return isObject(spec.forProvider) ? spec.forProvider : {};
}

/** What Nine has observed of it. */
export function atProvider({ status }: NineObject): JsonObject {
  return isObject(status.atProvider) ? status.atProvider : {};
}

export function isBeingDeleted({ metadata }: NineObject): boolean {
  return Boolean(metadata.deletionTimestamp);
}

const LABEL = /^[a-z0-9]([a-z0-9-]*[a-z0-9])?$/;

/** Kubernetes' rule for names, which also keeps a name within its URL path. */
export function refuseObjectName(name: string): string | undefined {
  if (name.length <= 253 && name.split(".").every((part) => LABEL.test(part))) {
    return undefined;
  }
  return "At Nine, a name has lower-case letters and digits, with hyphens or dots between them.";
}
