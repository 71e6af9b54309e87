import { isObject, keysOf, member, type Slot } from "@/lib/patch/json";

export const PARTS = [
  "versioning",
  "cors",
  "lifecycle",
  "policy",
  "tags",
] as const;

export type Part = (typeof PARTS)[number];

export const NOUNS: Record<Part, string> = {
  versioning: "versioning status",
  cors: "CORS rules",
  lifecycle: "lifecycle rules",
  policy: "policy",
  tags: "tags",
};

/** What follows `s3:Get` and `s3:Put` in the names of a part's permissions. */
export const PERMISSIONS: Record<Part, string> = {
  versioning: "BucketVersioning",
  cors: "BucketCORS",
  lifecycle: "LifecycleConfiguration",
  policy: "BucketPolicy",
  tags: "BucketTagging",
};

export function isPart(key: string): key is Part {
  return PARTS.some((part) => part === key);
}

/** S3 cannot hold an empty part: it has the same meaning as none. */
export function unlessEmpty(part: Part, value: Slot): Slot {
  const content =
    part === "policy" && isObject(value) ? member(value, "Statement") : value;
  const empty =
    content === undefined ||
    content === null ||
    (Array.isArray(content) && content.length === 0) ||
    (isObject(content) && keysOf(content).length === 0);
  return empty ? undefined : value;
}

export const NO_WAY_BACK =
  "A bucket cannot go back to having no versioning. Set it to `Suspended` instead.";
