import { createHash, createHmac } from "node:crypto";
import type { FakeS3Options } from "./options";
import type { S3Request } from "./request";
import { refuseIf, S3Error } from "./s3-error";

export const ACCESS_KEY = "FAKEACCESSKEY0000001";
export const SECRET_KEY = "fake-secret-key-000000000000000000000001";

const MAX_SKEW = 15 * 60_000;
const AUTHORIZATION =
  /^AWS4-HMAC-SHA256 Credential=([^/]+)\/(\d{8}\/([^/]+)\/s3\/aws4_request), ?SignedHeaders=([^,]+), ?Signature=(\w+)$/;

const sha256 = (data: string | Buffer) =>
  createHash("sha256").update(data).digest("hex");

const hmac = (key: string | Buffer, data: string) =>
  createHmac("sha256", key).update(data).digest();

/** Checks a request's Signature Version 4, without the SDK's help. */
export function authenticate(request: S3Request, options: FakeS3Options) {
  const { headers } = request;
  const match = AUTHORIZATION.exec(headers.authorization ?? "");
  if (!match) throw new S3Error(403, "AccessDenied", "Access Denied");
  const [, key = "", scope = "", region, names = "", signature] = match;

  const expected = options.region ?? "us-east-1";
  if (region !== expected) {
    const message = `The region '${region}' is wrong; expecting '${expected}'`;
    throw new S3Error(400, "AuthorizationHeaderMalformed", message, {
      Region: expected,
    });
  }

  const token = headers["x-amz-security-token"];
  const secret = key === ACCESS_KEY ? SECRET_KEY : options.secretOf?.(key);
  if (!secret || (options.sessionToken && !token)) {
    throw new S3Error(403, "InvalidAccessKeyId", "No such access key.");
  }
  refuseIf(token !== options.sessionToken, "InvalidToken", "Invalid token.");

  const stamp = headers["x-amz-date"] ?? "";
  const signedAt = Date.parse(
    stamp.replace(/^(....)(..)(..T..)(..)/, "$1-$2-$3:$4:"),
  );
  const now = Date.now() + (options.clockOffset ?? 0);
  if (!(Math.abs(now - signedAt) <= MAX_SKEW)) {
    throw new S3Error(403, "RequestTimeTooSkewed", "The time is too far off.");
  }

  const signed = names.split(";");
  const unsigned = (name: string) =>
    name.startsWith("x-amz-") && !signed.includes(name);
  if (Object.keys(headers).some(unsigned)) {
    throw new S3Error(403, "AccessDenied", "Some headers were not signed.");
  }

  const digest = sha256(canonicalRequest(request, signed));
  const signingKey = scope
    .split("/")
    .reduce<string | Buffer>(hmac, `AWS4${secret}`);
  const text = ["AWS4-HMAC-SHA256", stamp, scope, digest].join("\n");
  if (hmac(signingKey, text).toString("hex") !== signature) {
    throw new S3Error(403, "SignatureDoesNotMatch", "Wrong signature.");
  }

  const payload = headers["x-amz-content-sha256"];
  refuseIf(
    payload !== "UNSIGNED-PAYLOAD" && payload !== sha256(request.body),
    "XAmzContentSHA256Mismatch",
    "The body is not the one that was signed.",
  );
}

function canonicalRequest(
  { method, url, headers }: S3Request,
  signed: string[],
) {
  const query = new URLSearchParams(url.searchParams);
  query.sort();
  const header = (name: string) =>
    `${name}:${headers[name]?.trim().replace(/\s+/g, " ")}\n`;

  return [
    method,
    url.pathname,
    [...query].map((pair) => pair.map(encode).join("=")).join("&"),
    signed.map(header).join(""),
    signed.join(";"),
    headers["x-amz-content-sha256"],
  ].join("\n");
}

function encode(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
