/** Warnings about policies that are valid, but probably not what was meant. */
import { stableText, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Context, Finding, Fix } from "@/lib/schema/field";
import { listed } from "@/lib/schema/messages";
import { literals } from "../wording";
import { ACTIONS } from "./access";
import { isOversized } from "./checks";
import { appliesTo, hasAction, isObjectAction } from "./evaluate";
import { READ, WRITE } from "./grant";
import { statementsOf } from "./normalize";
import { publicStatements } from "./public";
import {
  bucketArn,
  concerns,
  readPolicy,
  splitArn,
  type Statement,
} from "./statement";

export function* policyChecks(
  spec: JsonObject,
  context: Context,
): Iterable<Finding> {
  if (isOversized(spec.policy)) return;
  const policy = readPolicy(spec.policy, context);
  const { bucket } = policy;
  const open = publicStatements(policy);
  const seen = new Map<string, Statement>();

  for (const statement of policy.statements) {
    const text = stableText(statement.meaning);
    const twin = seen.get(text);
    if (twin) {
      const message = `This statement repeats ${twin.name}.`;
      yield { path: statement.path, message, fix: removal(spec, statement) };
      continue;
    }
    seen.set(text, statement);

    const writes = open.includes(statement)
      ? [...publicWrites(statement, bucket, spec)]
      : [];
    yield* writes.length > 0 ? writes : fullAccess(statement, bucket);
    if (context.name !== undefined) yield* otherBuckets(statement, bucket);
    yield* misfits(statement, bucket);
    if (statement.actions.negated) {
      yield {
        path: [...statement.path, "NotAction"],
        message:
          "Ceph 16 stores a statement with `NotAction`, but ignores it. Name the actions in `Action`.",
      };
    }
  }
}

function removal(spec: JsonObject, { index }: Statement): Fix {
  const rest = statementsOf(spec.policy).toSpliced(index, 1);
  const label = "Remove this statement";
  return rest.length > 0
    ? { label, path: ["policy", "Statement"], value: rest }
    : { label, path: ["policy"], value: undefined };
}

/** Whether a statement's resources are of the kind that an action works on. */
function fits(statement: Statement, bucket: string, action: string): boolean {
  const keys = statement.resources.names.map((arn) => splitArn(arn)?.key);
  return ["any", ...keys].some(
    (key) =>
      appliesTo({ ...statement, tests: [] }, bucket, { action, key }) !== false,
  );
}

function grants(statement: Statement, bucket: string, action: string) {
  return hasAction(statement, action) && fits(statement, bucket, action);
}

function* publicWrites(
  statement: Statement,
  bucket: string,
  spec: JsonObject,
): Iterable<Finding> {
  const granted = (action: string) => grants(statement, bucket, action);
  const powers = [
    ...(ACTIONS.write.some(granted) ? ["write objects"] : []),
    ...(ACTIONS.delete.some(granted) ? ["delete objects"] : []),
    ...(ACTIONS.manage.some(granted) ? ["manage the bucket"] : []),
  ];
  if (powers.length === 0) return;

  const { path, actions } = statement;
  const reads = [...ACTIONS.list, ...READ].filter(granted);
  yield {
    path,
    message: `Anyone may ${listed(powers)}, without signing in. Name the principals that need to.`,
    fix:
      reads.length > 0 && !actions.negated
        ? {
            label: "Allow only reading",
            path: [...path, "Action"],
            value: reads,
          }
        : removal(spec, statement),
  };
}

function* fullAccess(statement: Statement, bucket: string): Iterable<Finding> {
  const { effect, actions, path } = statement;
  const wildcard = actions.names.find((name) => /^(s3:)?\*$/i.test(name));
  if (effect !== "Allow" || actions.negated || !wildcard) return;
  const value = [...ACTIONS.list, ...READ, ...WRITE].filter((action) =>
    fits(statement, bucket, action),
  );
  if (value.length === 0) return;

  const extra = fits(statement, bucket, "s3:PutBucketPolicy")
    ? "replacing this policy and deleting the bucket"
    : "changing objects' ACLs and deleting their old versions";
  yield {
    path: [...path, "Action"],
    message: `${literal(wildcard)} is full access, which includes ${extra}. Most applications need less.`,
    fix: { label: "Allow only everyday actions", value },
  };
}

function* otherBuckets(
  { resources, path }: Statement,
  bucket: string,
): Iterable<Finding> {
  const strays = resources.names.filter((arn) => !concerns(arn, bucket));
  if (strays.length === 0) return;
  const repaired = resources.names.map((arn) =>
    strays.includes(arn)
      ? bucketArn(bucket) + arn.replace(/^(s3:\/\/)?[^/]*/, "")
      : arn,
  );
  yield {
    path: [...path, resources.negated ? "NotResource" : "Resource"],
    message: `A policy governs only its own bucket, so nothing matches ${literals(strays)}.`,
    fix: { label: `Use ${literal(bucket)}`, value: [...new Set(repaired)] },
  };
}

function* misfits(statement: Statement, bucket: string): Iterable<Finding> {
  const { actions, resources, path } = statement;
  if (actions.negated || resources.negated) return;
  if (!resources.names.some((arn) => concerns(arn, bucket))) return;
  const idle = actions.names.filter(
    (action) =>
      /^s3:\w*(Object|Bucket|Upload|Configuration)\w*$/i.test(action) &&
      !fits(statement, bucket, action),
  );
  const [first] = idle;
  if (first === undefined) return;

  const onObjects = isObjectAction(first);
  const needed = bucketArn(bucket) + (onObjects ? "/*" : "");
  yield {
    path: [...path, "Resource"],
    message: `This has no effect on ${literals(idle)}, which ${idle.length > 1 ? "apply" : "applies"} to ${onObjects ? "objects, not to the bucket itself" : "the bucket itself, not to objects"}.`,
    fix: {
      label: `Add ${literal(needed)}`,
      value: [...resources.names, needed],
    },
  };
}
