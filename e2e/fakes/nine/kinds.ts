import type { FakeKind } from "./kind";
import { buckets, bucketUsers } from "./storage";

/** Secrets are built in. */
export const kinds: FakeKind[] = [buckets, bucketUsers];
