import * as z from "zod";
import { parseCors, type CorsRule } from "./cors";
import { parseLifecycle, tag, type LifecycleRule } from "./lifecycle";
import type { Part } from "./options";
import { refuseIf, repeats, S3Error } from "./s3-error";
import { element, parseXml, repeated, toXml } from "./xml";

/** A bucket's configuration, in the shape of a `bucket` spec. */
export interface Configuration {
  versioning?: "Enabled" | "Suspended";
  cors?: CorsRule[];
  lifecycle?: LifecycleRule[];
  policy?: Record<string, unknown>;
  tags?: Record<string, string>;
}

/** Validates the body of a PUT. */
export function parseDocument(
  part: Part,
  body: string,
  bucket: string,
): Configuration {
  switch (part) {
    case "versioning":
      return { versioning: parseVersioning(body) };
    case "cors":
      return { cors: parseCors(body) };
    case "lifecycle":
      return { lifecycle: parseLifecycle(body) };
    case "policy":
      return { policy: parsePolicy(body, bucket) };
    case "tags":
      return { tags: parseTags(body) };
  }
}

/** The body that answers a GET. */
export function renderDocument(part: Part, stored: Configuration): string {
  const { versioning, cors, lifecycle, policy, tags } = stored;
  const absent = (code: string) => new S3Error(404, code, "Nothing is set.");

  switch (part) {
    case "versioning":
      return toXml("VersioningConfiguration", { Status: versioning });
    case "cors":
      if (!cors) throw absent("NoSuchCORSConfiguration");
      return toXml("CORSConfiguration", { CORSRule: cors });
    case "lifecycle":
      if (!lifecycle) throw absent("NoSuchLifecycleConfiguration");
      return toXml("LifecycleConfiguration", { Rule: lifecycle });
    case "policy":
      if (!policy) throw absent("NoSuchBucketPolicy");
      return JSON.stringify(policy);
    case "tags": {
      if (!tags) throw absent("NoSuchTagSet");
      const Tag = Object.entries(tags).map(([Key, Value]) => ({ Key, Value }));
      return toXml("Tagging", { TagSet: { Tag } });
    }
  }
}

function parseVersioning(body: string) {
  const { Status } = parseXml(
    body,
    "VersioningConfiguration",
    element({ Status: z.enum(["Enabled", "Suspended"]).optional() }),
  );
  refuseIf(!Status, "IllegalVersioningConfigurationException", "No status.");
  return Status;
}

function parseTags(body: string) {
  const document = element({ TagSet: element({ Tags: repeated(tag) }) });
  const tags = parseXml(body, "Tagging", document).TagSet.Tags;

  refuseIf(tags.length > 50, "InvalidTag", "There are more than 50 tags.");
  refuseIf(repeats(tags.map(({ Key }) => Key)), "InvalidTag", "Repeated key.");
  refuseIf(
    tags.some(
      ({ Key, Value }) => !Key || Key.length > 128 || Value.length > 256,
    ),
    "InvalidTag",
    "A key or a value has the wrong length.",
  );
  return Object.fromEntries(tags.map(({ Key, Value }) => [Key, Value]));
}

const statement = z.looseObject({ Effect: z.enum(["Allow", "Deny"]) });
const policyDocument = z.looseObject({
  Statement: z.union([statement, z.array(statement).min(1)]),
});

function parsePolicy(body: string, bucket: string) {
  const malformed = (faulty: boolean, message: string) =>
    refuseIf(faulty, "MalformedPolicy", message);
  malformed(Buffer.byteLength(body) > 20 * 1024, "The policy exceeds 20 KB.");

  let policy: z.output<typeof policyDocument>;
  try {
    policy = policyDocument.parse(JSON.parse(body));
  } catch {
    throw new S3Error(400, "MalformedPolicy", "Not JSON with a Statement.");
  }

  for (const entry of [policy.Statement].flat()) {
    for (const field of ["Principal", "Action", "Resource"]) {
      const given = field in entry || `Not${field}` in entry;
      malformed(!given, `Missing required field ${field}`);
    }
    for (const arn of [entry.Resource ?? entry.NotResource].flat()) {
      const own = String(arn).split("/")[0] === `arn:aws:s3:::${bucket}`;
      malformed(!own, "Policy has invalid resource");
    }
  }
  return policy;
}
