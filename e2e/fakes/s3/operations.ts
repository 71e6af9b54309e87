import * as z from "zod";
import { Bucket } from "./bucket";
import { verifyChecksums } from "./checksums";
import { parseDocument, renderDocument } from "./documents";
import { storedByCeph } from "./like-ceph";
import { listBuckets, listObjects } from "./listings";
import type { FakeS3Options, Part } from "./options";
import type { Answer, S3Request } from "./request";
import { notImplemented, refuseIf, S3Error } from "./s3-error";
import { authenticate } from "./signature";
import { listVersions, objectTagging } from "./versions";
import { element, parseXml } from "./xml";

const TRANSITION_MINIMUM = "x-amz-transition-default-minimum-object-size";

export interface Write {
  method: string;
  bucket: string;
  /** Absent when the bucket itself was created or deleted. */
  part?: Part;
  /** What the part held afterwards. */
  value?: unknown;
}

export interface State {
  options: FakeS3Options;
  buckets: Map<string, Bucket>;
  writes: Write[];
}

/** Carries out one request, or throws the `S3Error` that refuses it. */
export function operate(state: State, request: S3Request): Answer {
  const { options, buckets, writes } = state;
  const { method, bucket: name, part, url } = request;
  const { pageSize = 1000, region = "us-east-1" } = options;
  const query = url.searchParams;

  authenticate(request, options);
  const readsTags = method === "GET" && query.has("tagging");
  if (request.key && !readsTags) throw notImplemented("Access to an object");

  if (!name) {
    if (method !== "GET") throw notImplemented(`${method} /`);
    if (options.deniesListing) {
      throw new S3Error(403, "AccessDenied", "Access Denied");
    }
    const body = listBuckets([...buckets.keys()], query, pageSize, region);
    return { status: 200, body };
  }

  const bare = query.size === 0;
  if (bare && method === "PUT") {
    checkNewBucket(name, String(request.body), region);
    if (buckets.has(name)) {
      throw new S3Error(409, "BucketAlreadyOwnedByYou", "You own it already.");
    }
    buckets.set(name, new Bucket());
    writes.push({ method, bucket: name });
    return { status: 200 };
  }

  const bucket = buckets.get(name);
  if (!bucket) throw new S3Error(404, "NoSuchBucket", "No such bucket.");

  if (request.key) {
    refuseUnlessAllowed(options, "tags");
    const body = objectTagging(bucket.objects.get(request.key), query);
    return { status: 200, body };
  }
  if (part) {
    if (options.notImplemented?.includes(part)) throw notImplemented(part);
    if (method === "GET") return readPart(bucket, part);
    const answer = writePart(bucket, name, part, request, options);
    const value = bucket.configuration[part];
    writes.push({ method, bucket: name, part, value });
    return answer;
  }
  const versions = query.has("versions");
  if (method === "GET" && (versions || query.get("list-type") === "2")) {
    refuseUnlessAllowed(options, "listings");
    const list = versions ? listVersions : listObjects;
    const body = list(name, bucket.objects, query, pageSize);
    return { status: 200, body };
  }
  if (bare && method === "HEAD") return { status: 200 };
  if (bare && method === "DELETE") {
    if (bucket.objects.size > 0) {
      throw new S3Error(409, "BucketNotEmpty", "The bucket is not empty.");
    }
    buckets.delete(name);
    writes.push({ method, bucket: name });
    return { status: 204 };
  }
  throw notImplemented(`${method} ${url.search}`);
}

function refuseUnlessAllowed(
  { deniesObjects }: FakeS3Options,
  what: "listings" | "tags",
) {
  if (deniesObjects !== what) return;
  throw new S3Error(403, "AccessDenied", "Access Denied");
}

function checkNewBucket(name: string, body: string, region: string) {
  refuseIf(
    !/^[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]$/.test(name) ||
      /\.\.|^(\d+\.){3}\d+$|^xn--|(-s3alias|--ol-s3)$/.test(name),
    "InvalidBucketName",
    "The bucket name is not valid.",
  );

  const document = element({ LocationConstraint: z.string() });
  const location = body
    ? parseXml(body, "CreateBucketConfiguration", document).LocationConstraint
    : undefined;
  refuseIf(
    location !== (region === "us-east-1" ? undefined : region),
    "IllegalLocationConstraintException",
    "The location constraint does not fit this endpoint.",
  );
}

function readPart(bucket: Bucket, part: Part): Answer {
  return {
    status: 200,
    body: renderDocument(part, bucket.read(part)),
    headers:
      part === "lifecycle"
        ? { [TRANSITION_MINIMUM]: bucket.transitionMinimum }
        : {},
  };
}

function writePart(
  bucket: Bucket,
  name: string,
  part: Part,
  request: S3Request,
  options: FakeS3Options,
): Answer {
  const { method, headers, body } = request;
  const deletes = method === "DELETE" && part !== "versioning";
  if (!deletes && method !== "PUT") {
    throw new S3Error(405, "MethodNotAllowed", "The method is not allowed.");
  }

  if (!deletes) verifyChecksums(request, options);
  const parts = deletes
    ? { [part]: undefined }
    : parseDocument(part, String(body), name);

  bucket.lag(part, options.staleReads ?? 0);
  bucket.set(options.likeCeph && !deletes ? storedByCeph(parts) : parts);
  if (part === "lifecycle") {
    bucket.transitionMinimum =
      headers[TRANSITION_MINIMUM] ?? "all_storage_classes_128K";
  }
  return { status: deletes || part === "policy" ? 204 : 200 };
}
