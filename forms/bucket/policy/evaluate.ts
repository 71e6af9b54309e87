/** Decides a request by a bucket policy alone, as AWS does. */
import {
  meansEveryone,
  type Policy,
  type Statement,
  type Test,
} from "./statement";
import { matches } from "./wildcard";

export interface AccessRequest {
  /** Absent for someone who is not signed in. */
  principal?: string;
  action: string;
  /** An object's key, or the prefix of a listing. */
  key?: string;
}

export type Decision = "allowed" | "denied" | "not-granted" | "cannot-tell";

export interface Ruling {
  decision: Decision;
  /** The one that decides, or whose condition would. */
  statement?: Statement;
}

/** `undefined` is "cannot tell". */
type Truth = boolean | undefined;

const VARIABLE = /\$\{[^{}]*\}/g;

function all(truths: Truth[]): Truth {
  if (truths.includes(false)) return false;
  return truths.includes(undefined) ? undefined : true;
}

const not = (truth: Truth) => (truth === undefined ? truth : !truth);
const any = (truths: Truth[]) => not(all(truths.map(not)));

export function evaluate(policy: Policy, request: AccessRequest): Ruling {
  const truths = policy.statements.map((statement) =>
    applies(statement, policy.bucket, request),
  );
  const first = (effect: Statement["effect"], truth: Truth) =>
    policy.statements.find(
      (statement, at) => statement.effect === effect && truths[at] === truth,
    );

  const denial = first("Deny", true);
  if (denial) return { decision: "denied", statement: denial };
  const grant = first("Allow", true);
  const doubt = grant ? first("Deny", undefined) : first("Allow", undefined);
  if (doubt) return { decision: "cannot-tell", statement: doubt };
  return grant
    ? { decision: "allowed", statement: grant }
    : { decision: "not-granted" };
}

function applies(
  statement: Statement,
  bucket: string,
  request: AccessRequest,
): Truth {
  if (!hasAction(statement, request.action)) return false;
  if (!hasPrincipal(statement, request.principal)) return false;
  return appliesTo(statement, bucket, request);
}

/** Whether a statement's resources and conditions hold, whoever asks. */
export function appliesTo(
  { resources, targets, tests }: Statement,
  bucket: string,
  request: AccessRequest,
): Truth {
  const target = isObjectAction(request.action)
    ? `${bucket}/${request.key ?? ""}`
    : bucket;
  const named = any(targets.map((pattern) => like(pattern, target)));
  return all([
    resources.negated ? not(named) : named,
    ...tests.map((test) => holds(test, request)),
  ]);
}

export function hasAction({ actions }: Statement, action: string): boolean {
  const named = actions.names.some((pattern) =>
    matches(pattern.toLowerCase(), action.toLowerCase()),
  );
  return named !== actions.negated;
}

export function hasPrincipal({ principals }: Statement, principal?: string) {
  // An account's root stands for everyone in that account.
  const root = principal?.replace(
    /^(arn:[^:]*):(?:iam|sts):[^:]*:([^:]+):.*$/,
    "$1:iam::$2:root",
  );
  const named = principals.names.some(
    (name) => meansEveryone(name) || name === principal || name === root,
  );
  return named !== principals.negated;
}

export function isObjectAction(action: string): boolean {
  return /Object(?!LockConfiguration)|MultipartUpload(Parts)?$/i.test(action);
}

export const isListing = (action: string) =>
  /^s3:ListBucket(Versions)?$/i.test(action);

/** A pattern as wide as any value of its policy variables could make it. */
export const widened = (pattern: string) =>
  pattern.includes("${") ? pattern.replace(VARIABLE, "*") : pattern;

function like(pattern: string, text: string): Truth {
  const wide = widened(pattern);
  if (!matches(wide, text)) return false;
  return wide === pattern ? true : undefined;
}

/** Only a listing's prefix is known. Addresses, times and tags are not. */
function holds(
  { operator, key, values }: Test,
  { action, key: prefix = "" }: AccessRequest,
): Truth {
  const [, negated, kind] = /^String(Not)?(Equals|Like)$/.exec(operator) ?? [];
  if (key !== "s3:prefix" || !kind) return undefined;

  const found = any(
    values.map((value) =>
      kind === "Like" || value.includes("${")
        ? like(value, prefix)
        : value === prefix,
    ),
  );
  if (isListing(action) && prefix !== "") return negated ? not(found) : found;
  // Servers differ on what a missing prefix matches, and on negating it.
  return negated || (isListing(action) && found !== false) ? undefined : false;
}
