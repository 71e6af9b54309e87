import type { Preset } from "@/lib/schema/field";
import { documentOf, VERSION } from "./grid";

const everywhere = (Effect: string, Action: string[]) => ({
  Version: VERSION,
  Statement: [{ Effect, Action, Resource: "*" }],
});

/** Those for one bucket leave it open, so that it has to be chosen. */
export const presets: Preset[] = [
  {
    label: "One bucket, read-only",
    hint: "List and download its objects",
    value: { name: "read-only", document: documentOf({ access: "read" }) },
  },
  {
    label: "One bucket, read and write",
    hint: "Also upload and delete objects, but not change the bucket's settings",
    value: { name: "read-write", document: documentOf({ access: "write" }) },
  },
  {
    label: "One folder, read and write",
    hint: "Only objects under a prefix, such as `uploads/`",
    value: {
      name: "uploads",
      document: documentOf({ access: "write", prefix: "uploads/" }),
    },
  },
  {
    label: "List the buckets",
    hint: "See the names of all buckets, as graphical clients want to",
    value: {
      name: "list-buckets",
      document: everywhere("Allow", ["s3:ListAllMyBuckets"]),
    },
  },
  {
    label: "Forbid deleting",
    hint: "Overrides other policies. Objects can still be overwritten, or expired by lifecycle rules",
    value: {
      name: "no-deleting",
      document: everywhere("Deny", [
        "s3:DeleteObject",
        "s3:DeleteObjectVersion",
        "s3:DeleteBucket",
      ]),
    },
  },
];
