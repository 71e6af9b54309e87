import type { FakeUpcloud } from "..";
import type { Exchange, Replay } from "../replay";
import type { Region } from "./regions";

const options: Replay = {
  loose: [
    "domain_name",
    "iam_url",
    "sts_url",
    "access_key_id",
    "secret_access_key",
    "last_used_at",
  ],
  before({ objectStorage }: FakeUpcloud, { path, response }: Exchange) {
    if (!path.endsWith("/regions")) return;
    // The regions changed between recordings, so each seeds those of its day.
    objectStorage.regions.splice(0, Infinity, ...(response as Region[]));
  },
  advance: ({ objectStorage }) => objectStorage.settle(),
};

const october2024 = { ...options, newer: ["state_messages"] };
const february2024 = {
  ...options,
  newer: ["state_messages", "custom_domains"],
};

/** How to replay each recording of Managed Object Storage. */
export const OBJECT_STORAGE_RECORDINGS: Record<string, Replay> = {
  "object-storage-access-key": february2024,
  "object-storage-buckets": october2024,
  "object-storage-modify": february2024,
  "object-storage-network": february2024,
  "object-storage-policy": options,
  "object-storage-regions": february2024,
  "object-storage-service": february2024,
  "object-storage-user-policy": february2024,
};
