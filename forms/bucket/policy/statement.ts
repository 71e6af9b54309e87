/** Reads a policy, which may be half-typed, into a form that can be evaluated. */
import { keysOf, member, type Json, type Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Context } from "@/lib/schema/field";
import { textAt, textsAt } from "../members";
import { ROOT_OF_NO_ACCOUNT } from "./grant";
import { meaningOf, placedStatements } from "./normalize";
import { matches } from "./wildcard";

/** The values of `Action` and the like; `negated` for `NotAction`. */
export interface Names {
  names: string[];
  negated: boolean;
}

/** One key under one operator of a `Condition`. */
export interface Test {
  operator: string;
  /** In lower case. */
  key: string;
  values: string[];
}

export interface Statement {
  index: number;
  /** In the spec. */
  path: Path;
  sid?: string;
  /** "statement `PublicRead`", or "statement 2". */
  name: string;
  meaning: Json;
  effect: "Allow" | "Deny";
  principals: Names;
  actions: Names;
  resources: Names;
  /** The S3 resources without the start of their ARNs: `bucket/docs/*`. */
  targets: string[];
  tests: Test[];
}

export interface Policy {
  bucket: string;
  statements: Statement[];
}

export const bucketArn = (bucket: string) => `arn:aws:s3:::${bucket}`;

/** Without the bucket's name, it is the first that the policy spells out. */
export function readPolicy(policy: Slot, { name }: Context): Policy {
  const statements = placedStatements(policy).flatMap(
    ([path, given], index) => readStatement(given, path, index) ?? [],
  );
  const named = statements
    .flatMap(({ resources }) => resources.names)
    .map((arn) => splitArn(arn)?.bucket.replace(/[*?]/g, ""))
    .find(Boolean);
  return { bucket: name ?? named ?? "bucket", statements };
}

function readStatement(
  given: Json,
  path: Path,
  index: number,
): Statement | undefined {
  const effect = member(given, "Effect");
  if (effect !== "Allow" && effect !== "Deny") return undefined;
  const meaning = meaningOf(given);
  const sid = textAt(given, "Sid");

  function namesAt(key: string): Names {
    const negated = member(meaning, `Not${key}`) !== undefined;
    const used = negated ? `Not${key}` : key;
    const value = member(meaning, used);
    const names =
      key === "Principal"
        ? keysOf(value).flatMap((type) => textsAt(value, type))
        : textsAt(meaning, used);
    return { names, negated };
  }

  const resources = namesAt("Resource");
  const condition = member(meaning, "Condition");
  return {
    index,
    path: ["policy", ...path],
    sid,
    name: `statement ${sid ? literal(sid) : index + 1}`,
    meaning,
    effect,
    principals: namesAt("Principal"),
    actions: namesAt("Action"),
    resources,
    targets: resources.names
      .flatMap((arn) => splitArn(arn) ?? [])
      .map(({ bucket, key }) =>
        key === undefined ? bucket : `${bucket}/${key}`,
      ),
    tests: keysOf(condition).flatMap((operator) =>
      keysOf(member(condition, operator)).map((key) => ({
        operator,
        key: key.toLowerCase(),
        values: textsAt(member(condition, operator), key),
      })),
    ),
  };
}

/** The patterns in an S3 resource. `key` is absent for a bucket's own ARN. */
export function splitArn(arn: string) {
  if (arn === "*") return { bucket: "*", key: undefined };
  const [, bucket, key] =
    /^arn:[^:]*:(?:s3|\*):[^:]*:[^:]*:([^/]*)(?:\/(.*))?$/s.exec(arn) ?? [];
  return bucket === undefined ? undefined : { bucket, key };
}

/** Whether a resource can mean this bucket, or objects in it. */
export function concerns(arn: string, bucket: string): boolean {
  const parts = splitArn(arn);
  return parts !== undefined && matches(parts.bucket, bucket);
}

export function meansEveryone(principal: string): boolean {
  return principal === "*" || ROOT_OF_NO_ACCOUNT.test(principal);
}
