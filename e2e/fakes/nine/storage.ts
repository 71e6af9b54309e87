import { randomBytes } from "node:crypto";
import * as z from "zod";
import type { Cluster } from "./cluster";
import { defineKind, type StoredObject } from "./kind";
import { invalidValue, type Cause } from "./status";

const location = z.enum(["nine-cz41", "nine-cz42", "nine-es34"]);
const backendVersion = z.enum(["v2"]).default("v2");
const strings = z.array(z.string());

function checkLocation(
  { spec }: StoredObject<{ location: string }>,
  before: StoredObject<{ location: string }> | undefined,
  { options }: Cluster,
): Cause[] {
  const { location } = spec.forProvider;
  if (before) {
    const moved = location !== before.spec.forProvider.location;
    return moved ? [invalidValue("location", location, "is immutable")] : [];
  }
  if (options.openLocations.includes(location)) return [];
  const message = options.openLocations.join(" ");
  return [{ reason: "LocationRestricted", message }];
}

export const buckets = defineKind({
  group: "storage.nine.ch",
  kind: "Bucket",
  plural: "buckets",
  schema: z.object({
    location,
    storageTier: z.enum(["standard"]).default("standard"),
    backendVersion,
    publicRead: z.boolean().optional(),
    publicList: z.boolean().optional(),
    versioning: z.boolean().optional(),
    permissions: z
      .array(
        z.object({
          role: z.enum(["reader", "writer"]),
          userRefs: z.array(z.object({ name: z.string() })).optional(),
        }),
      )
      .optional(),
    lifecyclePolicies: z
      .array(
        z.object({
          prefix: z.string().optional(),
          expireAfterDays: z.int32().optional(),
          isLive: z.boolean().default(true),
        }),
      )
      .optional(),
    cors: z
      .object({
        origins: strings,
        allowedHeaders: strings.optional(),
        responseHeaders: strings.optional(),
        maxAge: z.int().default(3600),
      })
      .optional(),
    customHostnames: strings.optional(),
  }),
  validate: checkLocation,

  reconcile({ metadata, spec, status }, cluster) {
    const { name, namespace, uid } = metadata;
    const { location, permissions, customHostnames = [] } = spec.forProvider;
    const endpoint = `${location.replace("nine-", "")}.objects.nineapis.ch`;
    const missing = (permissions ?? [])
      .flatMap(({ userRefs = [] }) => userRefs)
      .filter((user) => !cluster.find("bucketusers", user.name));

    return {
      bytesUsed: 0,
      objectCount: 0,
      ...status.atProvider,
      endpoint,
      publicURL: `https://${name}.${endpoint}`,
      referenceErrors: missing.map((user) => ({
        name: user.name,
        namespace,
        kind: "BucketUser",
        message: "referenced resource not found",
      })),
      customHostnamesVerification: {
        cnameTarget: `${name}.${endpoint}`,
        txtRecordValue: `nine-site-verification=${uid}`,
        statusEntries: cluster.checkHosts(customHostnames),
      },
    };
  },
});

export const bucketUsers = defineKind({
  group: "storage.nine.ch",
  kind: "BucketUser",
  plural: "bucketusers",
  schema: z.object({
    location,
    backendVersion,
    resetCredentials: z.boolean().optional(),
  }),
  validate: checkLocation,

  reconcile({ spec }, cluster) {
    const secret = spec.writeConnectionSecretToRef?.name;
    const { resetCredentials } = spec.forProvider;
    if (secret && (resetCredentials || !cluster.secret(secret))) {
      cluster.setSecret(secret, {
        s3_access_key: randomBytes(10).toString("hex").toUpperCase(),
        s3_secret_key: randomBytes(30).toString("base64url"),
      });
    }
    delete spec.forProvider.resetCredentials;
    return { resettingCredentials: false };
  },

  finalize({ spec }, cluster) {
    const secret = spec.writeConnectionSecretToRef?.name;
    if (secret) cluster.drop("secrets", secret);
  },
});
