/** Finds denials that could cut the owner, and so Formwork, off from a bucket. */
import { equal, type Slot } from "@/lib/patch/json";
import type { Context } from "@/lib/schema/field";
import { ACTIONS } from "./access";
import { appliesTo, hasAction, hasPrincipal } from "./evaluate";
import { readPolicy, type Statement, type Test } from "./statement";

/** What the owner must keep. Formwork reads every part before any change. */
const ESSENTIALS = {
  "read the policy": ["s3:GetBucketPolicy"],
  "replace the policy": ["s3:PutBucketPolicy"],
  "delete the policy": ["s3:DeleteBucketPolicy"],
  "read the bucket's other settings": [
    "s3:GetBucketCORS",
    "s3:GetLifecycleConfiguration",
    "s3:GetBucketVersioning",
    "s3:GetBucketTagging",
  ],
};

export interface LockOut {
  statement: Statement;
  /** Such as "replace the policy". */
  losses: string[];
  /** What it depends on, unless it is certain. */
  doubt?: "principal" | "condition" | "plain-http";
}

/** A denial that was there before has let Formwork get this far. */
function newDenials(before: Slot, after: Slot, context: Context) {
  const old = readPolicy(before, context).statements;
  const { bucket, statements } = readPolicy(after, context);
  return statements
    .filter(({ effect }) => effect === "Deny")
    .filter(({ meaning }) => !old.some((item) => equal(item.meaning, meaning)))
    .map((statement) => ({
      statement,
      denies: (action: string) =>
        hasAction(statement, action) &&
        appliesTo(statement, bucket, { action }) !== false,
    }));
}

export function lockOuts(
  before: Slot,
  after: Slot,
  context: Context,
): LockOut[] {
  return newDenials(before, after, context).flatMap(({ statement, denies }) => {
    const losses = Object.entries(ESSENTIALS)
      .filter(([, actions]) => actions.some(denies))
      .map(([loss]) => loss);
    if (losses.length === 0) return [];
    return { statement, losses, doubt: doubtAbout(statement) };
  });
}

/** Whether the new policy could stand in the way of writing other settings. */
export function mayDenyWrites(before: Slot, after: Slot, context: Context) {
  return newDenials(before, after, context).some(({ denies }) =>
    ACTIONS.manage.some(denies),
  );
}

function doubtAbout(statement: Statement): LockOut["doubt"] {
  const { principals, tests } = statement;
  if (tests.some(isPlainHttp)) return "plain-http";
  if (tests.length > 0) return "condition";
  const everyone = !principals.negated && hasPrincipal(statement, undefined);
  return everyone ? undefined : "principal";
}

function isPlainHttp({ operator, key, values }: Test): boolean {
  return (
    operator === "Bool" &&
    key === "aws:securetransport" &&
    equal(values, ["false"])
  );
}
