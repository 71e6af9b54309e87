import type { Preset } from "@/lib/schema/field";

/** Those that could touch any data leave the scope to be chosen. */
export const presets: Preset[] = [
  {
    label: "Delete old logs",
    hint: "Everything under logs/, after 30 days",
    value: {
      ID: "delete-logs",
      Status: "Enabled",
      Filter: { Prefix: "logs/" },
      Expiration: { Days: 30 },
    },
  },
  {
    label: "Abort unfinished uploads",
    hint: "In the whole bucket, after 7 days",
    value: {
      ID: "abort-unfinished-uploads",
      Status: "Enabled",
      Filter: {},
      AbortIncompleteMultipartUpload: { DaysAfterInitiation: 7 },
    },
  },
  {
    label: "Delete old versions",
    hint: "90 days after they were replaced, for objects that you choose",
    value: {
      ID: "delete-old-versions",
      Status: "Enabled",
      NoncurrentVersionExpiration: { NoncurrentDays: 90 },
    },
  },
  {
    label: "Archive",
    hint: "Infrequent access after 30 days and Glacier after 90, for objects that you choose",
    value: {
      ID: "archive",
      Status: "Enabled",
      Transitions: [
        { Days: 30, StorageClass: "STANDARD_IA" },
        { Days: 90, StorageClass: "GLACIER" },
      ],
    },
  },
];
