import type * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import type { Cluster } from "./cluster";
import type { Cause } from "./status";

export interface StoredObject<Settings = JsonObject> {
  apiVersion: string;
  kind: string;
  metadata: {
    name: string;
    namespace: string;
    uid: string;
    resourceVersion: string;
    generation: number;
    creationTimestamp: string;
    deletionTimestamp?: string;
    labels?: Record<string, string>;
    annotations?: Record<string, string>;
  };
  spec: {
    forProvider: Settings;
    writeConnectionSecretToRef?: { name: string; namespace: string };
    deletionPolicy?: string;
  };
  status: { atProvider?: JsonObject; conditions?: JsonObject[] };
  /** A Secret has this, and neither `spec` nor `status`. */
  data?: Record<string, string>;
}

/** One of Nine's kinds, as the fake's API server and controller treat it. */
export interface FakeKind<Settings = JsonObject> {
  /** Such as `storage.nine.ch`. */
  group: string;
  kind: string;
  plural: string;
  /** Checks `spec.forProvider`, fills in defaults and drops unknown fields. */
  schema: z.ZodType<Settings>;
  /** Further checks. There is no `before` on creation. */
  validate?(
    object: StoredObject<Settings>,
    before: StoredObject<Settings> | undefined,
    cluster: Cluster,
  ): Cause[];
  /** The controller's turn after a write. It gives `status.atProvider`. */
  reconcile?(object: StoredObject<Settings>, cluster: Cluster): JsonObject;
  /** Runs when a deleted object finally goes. */
  finalize?(object: StoredObject<Settings>, cluster: Cluster): void;
}

export function defineKind<Settings>(kind: FakeKind<Settings>): FakeKind {
  // The cluster only hands a kind objects that have passed its own schema.
  return kind as unknown as FakeKind;
}
