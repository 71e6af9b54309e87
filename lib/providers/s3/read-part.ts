import type { S3 } from "@aws-sdk/client-s3";
import { objectFrom, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { xmlAbout, type Answer, type Api } from "./api";
import { isRefusal, S3Refusal } from "./failure";
import { fromSdkRules } from "./lifecycle";
import { NOUNS, PERMISSIONS, unlessEmpty, type Part } from "./spec";

interface Reader {
  /** The error codes that mean that nothing is set. */
  absent: string[];
  expects(body: string): boolean;
  get(sdk: S3, Bucket: string): Promise<Slot>;
}

const READERS: Record<Part, Reader> = {
  versioning: {
    absent: [],
    expects: (body) => body === "" || xmlAbout("Versioning")(body),
    async get(sdk, Bucket) {
      const { Status } = await sdk.getBucketVersioning({ Bucket });
      // Some servers say "Disabled" or "Off" where AWS says nothing.
      return Status === "Enabled" || Status === "Suspended"
        ? Status
        : undefined;
    },
  },
  cors: {
    absent: ["NoSuchCORSConfiguration", "NoSuchCorsConfiguration"],
    expects: xmlAbout("CORS"),
    async get(sdk, Bucket) {
      const { CORSRules = [] } = await sdk.getBucketCors({ Bucket });
      return CORSRules.map((rule) => objectFrom(Object.entries(rule)));
    },
  },
  lifecycle: {
    absent: ["NoSuchLifecycleConfiguration"],
    expects: xmlAbout("Lifecycle"),
    async get(sdk, Bucket) {
      const { Rules } = await sdk.getBucketLifecycleConfiguration({ Bucket });
      return fromSdkRules(Rules ?? []);
    },
  },
  policy: {
    absent: ["NoSuchBucketPolicy"],
    expects: (body) => /^\s*(\{|$)/.test(body),
    async get(sdk, Bucket) {
      const { Policy } = await sdk.getBucketPolicy({ Bucket });
      return Policy ? JSON.parse(Policy) : undefined;
    },
  },
  tags: {
    absent: ["NoSuchTagSet", "NoSuchTagSetError"],
    expects: xmlAbout("Tagging"),
    async get(sdk, Bucket) {
      const { TagSet = [] } = await sdk.getBucketTagging({ Bucket });
      return objectFrom(TagSet.map(({ Key = "", Value = "" }) => [Key, Value]));
    },
  },
};

/** Makes a call that reads a part. A part that is not there gives nothing. */
export async function lookAt<Output>(
  api: Api,
  bucket: string,
  part: Part,
  send: (sdk: S3) => Promise<Output>,
): Promise<Answer<Output> | undefined> {
  const { expects, absent } = READERS[part];
  try {
    return await api({
      purpose: `read the ${NOUNS[part]} of ${literal(bucket)}`,
      permission: `s3:Get${PERMISSIONS[part]}`,
      expects,
      send,
    });
  } catch (error) {
    if (error instanceof S3Refusal && error.notImplemented) return undefined;
    if (isRefusal(error, ...absent)) return undefined;
    throw error;
  }
}

export async function readPart(api: Api, bucket: string, part: Part) {
  const send = (sdk: S3) => READERS[part].get(sdk, bucket);
  return unlessEmpty(part, (await lookAt(api, bucket, part, send))?.output);
}
