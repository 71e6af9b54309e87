import type { ListObjectVersionsOutput } from "@aws-sdk/client-s3";
import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { StoredObject } from "@/lib/schema/survey";
import type { Contents, ObjectPage } from "../provider";
import { ProviderError } from "../provider-error";
import { xmlAbout, type Api } from "./api";
import { isRefusal } from "./failure";

const positionSchema = z.object({
  token: z.string().optional(),
  keyMarker: z.string().optional(),
  versionMarker: z.string().optional(),
  /** The last version seen, whose key may go on in the next page. */
  last: z
    .object({ key: z.string(), written: z.number(), old: z.int() })
    .optional(),
});

type Position = z.infer<typeof positionSchema>;

export function bucketContents(api: Api): Contents {
  return {
    list(bucket, { prefix, oldVersions }, from = {}) {
      const list = oldVersions ? listVersions : listCurrent;
      return list(api, bucket, prefix, parsePosition(from));
    },
    tags: (bucket, object) => readTags(api, bucket, object),
  };
}

function parsePosition(given: JsonObject): Position {
  const { data } = positionSchema.safeParse(given);
  if (data) return data;
  const message = "That is not a place in a listing. Start without a cursor.";
  throw new ProviderError("refused", message);
}

/** A page that leads nowhere, or to itself, must not pass for the last. */
function requireProgress(next: string | undefined, previous?: string) {
  if (next && next !== previous) return;
  const message =
    "The server says that there are more objects, but not where they continue.";
  throw new ProviderError("refused", message);
}

async function listCurrent(
  api: Api,
  Bucket: string,
  Prefix: string,
  { token }: Position,
): Promise<ObjectPage> {
  const { output } = await api({
    purpose: `list the objects in ${literal(Bucket)}`,
    permission: "s3:ListBucket",
    expects: xmlAbout("ListBucket"),
    send: (sdk) =>
      sdk.listObjectsV2({ Bucket, Prefix, ContinuationToken: token }),
  });
  const objects = (output.Contents ?? []).map((entry) => ({
    key: entry.Key ?? "",
    size: entry.Size ?? 0,
    written: entry.LastModified?.getTime() ?? 0,
  }));
  if (!output.IsTruncated) return { objects };
  requireProgress(output.NextContinuationToken, token);
  return { objects, next: { token: output.NextContinuationToken } };
}

async function listVersions(
  api: Api,
  Bucket: string,
  Prefix: string,
  position: Position,
): Promise<ObjectPage> {
  const { output } = await api({
    purpose: `list the old versions in ${literal(Bucket)}`,
    permission: "s3:ListBucketVersions",
    expects: xmlAbout("Versions"),
    send: (sdk) =>
      sdk.listObjectVersions({
        Bucket,
        Prefix,
        KeyMarker: position.keyMarker,
        VersionIdMarker: position.versionMarker,
      }),
  });

  let { last } = position;
  const objects: StoredObject[] = [];
  for (const { isLatest, isMarker, ...object } of entriesOf(output)) {
    const { key, written } = object;
    const successor = !isLatest && last?.key === key ? last : undefined;
    // A successor that was written during the listing has not been seen.
    const replaced = isLatest
      ? undefined
      : { time: successor?.written ?? Date.now(), newer: successor?.old ?? 0 };
    if (!isMarker) objects.push({ ...object, replaced });
    last = { key, written, old: replaced ? replaced.newer + 1 : 0 };
  }

  if (!output.IsTruncated) return { objects };
  const keyMarker = output.NextKeyMarker;
  const versionMarker = output.NextVersionIdMarker || undefined;
  requireProgress(
    keyMarker && `${keyMarker} ${versionMarker}`,
    `${position.keyMarker} ${position.versionMarker}`,
  );
  return { objects, next: { keyMarker, versionMarker, last } };
}

/** The SDK parts delete markers from versions; this restores S3's order. */
function entriesOf({ Versions, DeleteMarkers }: ListObjectVersionsOutput) {
  return [
    ...(DeleteMarkers ?? []).map((entry) => ({ ...entry, Size: undefined })),
    ...(Versions ?? []).map((entry) => ({ ...entry, Size: entry.Size ?? 0 })),
  ]
    .map((entry) => ({
      key: entry.Key ?? "",
      version: entry.VersionId,
      size: entry.Size ?? 0,
      written: entry.LastModified?.getTime() ?? 0,
      isLatest: entry.IsLatest === true,
      isMarker: entry.Size === undefined,
    }))
    .sort(
      (a, b) =>
        Buffer.compare(Buffer.from(a.key), Buffer.from(b.key)) ||
        Number(b.isLatest) - Number(a.isLatest) ||
        b.written - a.written,
    );
}

async function readTags(api: Api, Bucket: string, object: StoredObject) {
  const { key: Key, version: VersionId } = object;
  // A URL drops such segments, and would then name another object.
  if (/(^|\/)\.\.?(\/|$)/.test(Key)) return undefined;
  try {
    const { output } = await api({
      purpose: `read the tags of objects in ${literal(Bucket)}`,
      permission: `s3:GetObject${VersionId ? "Version" : ""}Tagging`,
      expects: xmlAbout("Tagging"),
      send: (sdk) => sdk.getObjectTagging({ Bucket, Key, VersionId }),
    });
    return Object.fromEntries(
      (output.TagSet ?? []).map((tag) => [tag.Key ?? "", tag.Value ?? ""]),
    );
  } catch (error) {
    if (isRefusal(error, "NoSuchKey", "NoSuchVersion")) return undefined;
    throw error;
  }
}
