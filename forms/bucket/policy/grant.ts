/** What one row of the permissions grid means, as policy statements. */
import { equal, member, type Json, type JsonObject } from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";
import { meaningOf } from "./normalize";

export const ROLES = ["reader", "writer"] as const;

export type Grant = {
  principal: string;
  role: (typeof ROLES)[number];
  prefix?: string;
};

export const READ = ["s3:GetObject"];
export const WRITE = [
  "s3:PutObject",
  "s3:DeleteObject",
  "s3:AbortMultipartUpload",
  "s3:ListMultipartUploadParts",
];

/** Ceph takes this for everyone, even those who are not signed in. */
export const ROOT_OF_NO_ACCOUNT = /^arn:[^:]*:iam:[^:]*::root$/;

/** Why a grant cannot name this principal, if it cannot. */
export function refusePrincipal(principal: string): string | undefined {
  if (principal === "*" || ROOT_OF_NO_ACCOUNT.test(principal)) {
    return "This can mean everyone. Name one user, role or account, or turn on public read.";
  }
  if (/[*?]/.test(principal)) {
    return "A principal cannot hold wildcards. Add a row for each one.";
  }
  if (!/^[au]rn:[\w-]+:(iam|sts):[\w-]*:[^:\s]*:[^\s,]+$/.test(principal)) {
    return "Enter an ARN, such as `arn:aws:iam::123456789012:user/deploy`.";
  }
}

/** Why a grant cannot have this prefix. A final `*` only says what it means. */
export function refusePrefix(prefix: string): string | undefined {
  if (/\*(?!$)|\?|\$\{/.test(prefix)) {
    return "A policy reads `*`, `?` and `${` as patterns. Shorten the prefix, or write this statement in JSON.";
  }
}

/** Listing is an action on the bucket, so a grant takes two statements. */
export function compileGrant(
  { principal, role, prefix = "" }: Grant,
  bucket: string,
): [listing: JsonObject, objects: JsonObject] {
  const allow = { Effect: "Allow", Principal: { AWS: [principal] } };
  const name = `Grant${fingerprint(`${principal} ${prefix}`)}`;
  // Listing uploads cannot be limited to a prefix, so it would reveal other keys.
  const listsUploads = role === "writer" && prefix === "";
  return [
    {
      Sid: `${name}List`,
      ...allow,
      Action: [
        "s3:ListBucket",
        ...(listsUploads ? ["s3:ListBucketMultipartUploads"] : []),
      ],
      Resource: [`arn:aws:s3:::${bucket}`],
      ...(prefix && {
        Condition: { StringLike: { "s3:prefix": [`${prefix}*`] } },
      }),
    },
    {
      Sid: `${name}Objects`,
      ...allow,
      Action: role === "writer" ? [...READ, ...WRITE] : READ,
      Resource: [`arn:aws:s3:::${bucket}/${prefix}*`],
    },
  ];
}

export function compilePublicRead(bucket: string): JsonObject {
  return {
    Sid: "PublicRead",
    Effect: "Allow",
    Principal: "*",
    Action: READ,
    Resource: [`arn:aws:s3:::${bucket}/*`],
  };
}

/** The grant whose statement on objects means exactly what this one does. */
export function grantBehind(
  statement: Json,
  bucket: string,
): Grant | undefined {
  const meaning = meaningOf(statement);
  const principal = getAt(meaning, ["Principal", "AWS", 0]);
  const resource = getAt(member(meaning, "Resource"), [0]);
  if (typeof principal !== "string" || typeof resource !== "string") return;

  const prefix = resource.slice(`arn:aws:s3:::${bucket}/`.length, -1);
  if (refusePrincipal(principal) || refusePrefix(`${prefix}*`)) return;
  return ROLES.map((role) => ({
    principal,
    role,
    ...(prefix && { prefix }),
  })).find((grant) =>
    equal(meaningOf(compileGrant(grant, bucket)[1]), meaning),
  );
}

/** FNV-1a. Two people who add the same grant arrive at the same Sids. */
function fingerprint(text: string): string {
  const hash = new TextEncoder()
    .encode(text)
    .reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5);
  return (hash >>> 0).toString(16).padStart(8, "0");
}
