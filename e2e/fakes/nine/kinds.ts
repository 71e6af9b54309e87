import { applications, builds, projectConfigs, releases } from "./deploio";
import type { FakeKind } from "./kind";
import { buckets, bucketUsers } from "./storage";

/** Secrets are built in. */
export const kinds: FakeKind[] = [
  buckets,
  bucketUsers,
  applications,
  projectConfigs,
  builds,
  releases,
];
