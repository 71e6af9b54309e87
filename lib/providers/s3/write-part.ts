import type { S3 } from "@aws-sdk/client-s3";
import * as z from "zod";
import { isObject, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { ProviderError } from "../provider-error";
import type { Api } from "./api";
import { lostInReading, toSdkRules } from "./lifecycle";
import { lookAt } from "./read-part";
import {
  NO_WAY_BACK,
  NOUNS,
  PERMISSIONS,
  unlessEmpty,
  type Part,
} from "./spec";

type Send = (sdk: S3) => Promise<unknown>;

const texts = z.array(z.string());

/** Just what it takes to be written as XML; the server judges the rest. */
const corsRules = z.array(
  z.looseObject({ AllowedMethods: texts, AllowedOrigins: texts }),
);

/** Replaces one part of a bucket's configuration, or deletes it if empty. */
export async function writePart(
  api: Api,
  bucket: string,
  part: Part,
  slot: Slot,
): Promise<void> {
  const value = unlessEmpty(part, slot);
  const deletes = value === undefined;
  const send =
    part === "lifecycle"
      ? await lifecycleWrite(api, bucket, value)
      : plainWrite(bucket, part, value);

  await api({
    purpose: `${deletes ? "remove" : "write"} the ${NOUNS[part]} of ${literal(bucket)}`,
    permission:
      deletes && part === "policy"
        ? "s3:DeleteBucketPolicy"
        : `s3:Put${PERMISSIONS[part]}`,
    send,
  });
}

function plainWrite(
  Bucket: string,
  part: Exclude<Part, "lifecycle">,
  value: Slot,
): Send {
  switch (part) {
    case "versioning": {
      if (value === undefined) throw new ProviderError("refused", NO_WAY_BACK);
      if (value !== "Enabled" && value !== "Suspended") throw malformed(part);
      const VersioningConfiguration = { Status: value } as const;
      return (sdk) =>
        sdk.putBucketVersioning({ Bucket, VersioningConfiguration });
    }
    case "cors": {
      if (value === undefined) return (sdk) => sdk.deleteBucketCors({ Bucket });
      const CORSRules = corsRules.safeParse(value).data;
      if (!CORSRules) throw malformed(part);
      return (sdk) =>
        sdk.putBucketCors({ Bucket, CORSConfiguration: { CORSRules } });
    }
    case "policy": {
      if (value === undefined)
        return (sdk) => sdk.deleteBucketPolicy({ Bucket });
      const Policy = JSON.stringify(value);
      return (sdk) => sdk.putBucketPolicy({ Bucket, Policy });
    }
    case "tags": {
      if (value === undefined)
        return (sdk) => sdk.deleteBucketTagging({ Bucket });
      if (!isObject(value)) throw malformed(part);
      const TagSet = Object.entries(value).flatMap(([Key, Value]) => {
        if (Value === undefined) return [];
        if (typeof Value !== "string") throw malformed(part);
        return { Key, Value };
      });
      return (sdk) => sdk.putBucketTagging({ Bucket, Tagging: { TagSet } });
    }
  }
}

/** Looks first at what the spec does not hold, which a write would also replace. */
async function lifecycleWrite(
  api: Api,
  Bucket: string,
  rules: Slot,
): Promise<Send> {
  const current = await lookAt(api, Bucket, "lifecycle", (sdk) =>
    sdk.getBucketLifecycleConfiguration({ Bucket }),
  );
  const lost = current && lostInReading(current.body);
  if (lost) {
    throw new ProviderError(
      "refused",
      `A lifecycle rule of ${literal(Bucket)} uses ${lost}, which Formwork cannot write back. Edit these rules with the server's own tools.`,
    );
  }

  if (rules === undefined)
    return (sdk) => sdk.deleteBucketLifecycle({ Bucket });
  if (!Array.isArray(rules)) throw malformed("lifecycle");
  return (sdk) =>
    sdk.putBucketLifecycleConfiguration({
      Bucket,
      LifecycleConfiguration: { Rules: toSdkRules(rules) },
      TransitionDefaultMinimumObjectSize:
        current?.output.TransitionDefaultMinimumObjectSize,
    });
}

function malformed(part: Part): ProviderError {
  return new ProviderError(
    "refused",
    `S3 cannot store this value of ${literal(part)}. Open the form to see what is wrong with it.`,
  );
}
