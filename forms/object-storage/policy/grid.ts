/** A policy document as rows of "this bucket, read-only or read-write". */
import { READ, refusePrefix, WRITE } from "@/forms/bucket/policy/grant";
import { meaningOf, statementsOf } from "@/forms/bucket/policy/normalize";
import { bucketArn } from "@/forms/bucket/policy/statement";
import { rowsAt, textAt } from "@/forms/loose-spec";
import {
  equal,
  isObject,
  member,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";

export const VERSION = "2012-10-17";

const MAX_STATEMENTS = 200;

const LEVELS = ["read", "write"] as const;

export type Grant = {
  /** Absent while it is being chosen. */
  bucket?: string;
  access: (typeof LEVELS)[number];
  prefix?: string;
};

/** A grant, and the positions of the two statements that make it. */
interface Found {
  grant: Grant;
  listing: number;
  objects: number;
}

/** Listing is an action on the bucket, so a grant takes two statements. */
function compile({ bucket = "", access, prefix = "" }: Grant) {
  // Listing uploads cannot be limited to a prefix, so it would reveal other keys.
  const listsUploads = access === "write" && prefix === "";
  const listing: JsonObject = {
    Effect: "Allow",
    Action: [
      "s3:ListBucket",
      ...(listsUploads ? ["s3:ListBucketMultipartUploads"] : []),
    ],
    Resource: [bucketArn(bucket)],
    ...(prefix && {
      Condition: { StringLike: { "s3:prefix": [`${prefix}*`] } },
    }),
  };
  const objects: JsonObject = {
    Effect: "Allow",
    Action: access === "write" ? [...READ, ...WRITE] : READ,
    Resource: [`${bucketArn(bucket)}/${prefix}*`],
  };
  return { listing, objects };
}

export function documentOf(...grants: Grant[]): JsonObject {
  const statements = grants.map(compile).flatMap(Object.values);
  return { Version: VERSION, Statement: statements };
}

function grantBehind(meaning: Json): Grant | undefined {
  const resource = getAt(meaning, ["Resource", 0]);
  if (typeof resource !== "string") return;
  const [, bucket, prefix] =
    /^arn:aws:s3:::([\w.-]*)\/(.*)\*$/s.exec(resource) ?? [];
  if (prefix === undefined || refusePrefix(`${prefix}*`)) return;
  return LEVELS.map((access) => ({
    ...(bucket && { bucket }),
    access,
    ...(prefix && { prefix }),
  })).find((grant) => equal(meaningOf(compile(grant).objects), meaning));
}

/** The grants in a document, and the statements that are part of none. */
export function recognize(document: Slot) {
  const statements = statementsOf(document);
  // Pairing is quadratic, and this many cannot fit in a document anyway.
  const meanings =
    statements.length > MAX_STATEMENTS ? [] : statements.map(meaningOf);
  const taken = new Set<number>();
  const found: Found[] = [];

  for (const [objects, meaning] of meanings.entries()) {
    const grant = grantBehind(meaning);
    if (!grant) continue;
    const wanted = meaningOf(compile(grant).listing);
    const listing = meanings.findIndex(
      (other, index) => !taken.has(index) && equal(other, wanted),
    );
    if (listing < 0) continue;
    taken.add(listing).add(objects);
    found.push({ grant, listing, objects });
  }
  return { found, others: statements.filter((_, index) => !taken.has(index)) };
}

export function readGrid(document: Slot): Json[] {
  return recognize(document).found.map(({ grant }) => grant);
}

/** Statements that the grid did not change stay exactly as they were. */
export function writeGrid(rows: Slot, document: Slot): Slot {
  // Text that does not parse belongs to the JSON editor.
  if (document !== undefined && !isObject(document)) return document;
  const statements = statementsOf(document);
  const { found, others } = recognize(document);

  const granted = (Array.isArray(rows) ? rows : []).flatMap((row) => {
    const grant = toGrant(row);
    const at = found.findIndex((earlier) => equal(earlier.grant, grant));
    const [kept] = at < 0 ? [] : found.splice(at, 1);
    return kept
      ? statements.filter((_, i) => i === kept.listing || i === kept.objects)
      : rowsAt(documentOf(grant), "Statement");
  });
  return { Version: VERSION, ...document, Statement: [...granted, ...others] };
}

function toGrant(row: Json): Grant {
  const bucket = textAt(row, "bucket");
  const prefix = textAt(row, "prefix").replace(/\*$/, "");
  return {
    ...(bucket && { bucket }),
    access: member(row, "access") === "write" ? "write" : "read",
    ...(prefix && { prefix }),
  };
}
