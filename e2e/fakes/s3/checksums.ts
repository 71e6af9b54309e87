import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import type { FakeS3Options } from "./options";
import type { S3Request } from "./request";
import { notImplemented, refuseIf } from "./s3-error";

/** A configuration must come with a checksum, and any that it has must match. */
export function verifyChecksums(
  { headers, body }: S3Request,
  options: FakeS3Options,
) {
  const modern = Object.keys(headers).find((name) =>
    /^x-amz-(sdk-)?checksum-/.test(name),
  );
  if (modern && options.refusesChecksumHeaders === 501) {
    throw notImplemented("A header that you provided");
  }
  refuseIf(
    modern && options.refusesChecksumHeaders,
    "InvalidArgument",
    `Unsupported header '${modern}'.`,
  );

  const md5 = headers["content-md5"];
  const crc = headers["x-amz-checksum-crc32"];
  refuseIf(
    !md5 && (!crc || options.requiresContentMd5),
    "InvalidRequest",
    "Missing required header for this request: Content-MD5",
  );
  refuseIf(
    md5 && md5 !== createHash("md5").update(body).digest("base64"),
    "BadDigest",
    "The Content-MD5 does not match the body.",
  );
  refuseIf(
    crc && Buffer.from(crc, "base64").readUInt32BE() !== crc32(body),
    "BadDigest",
    "The CRC32 does not match the body.",
  );
}
