import { equal, isObject, type JsonObject } from "@/lib/patch/json";
import type { Context } from "@/lib/schema/field";
import type { Consequence } from "@/lib/schema/form";
import { inSentence, listed } from "@/lib/schema/messages";
import { capitalized } from "../wording";
import { accessChanges } from "./access-changes";
import { describeStatement } from "./describe";
import { lockOuts, type LockOut } from "./lock-out";
import { publicStatements } from "./public";
import {
  readPolicy,
  type Names,
  type Policy,
  type Statement,
  type Test,
} from "./statement";
import { exampleOf, matches } from "./wildcard";

export function* policyConsequences(
  before: JsonObject,
  after: JsonObject,
  context: Context,
): Iterable<Consequence> {
  if (equal(before.policy, after.policy)) return;
  // Half-typed JSON says nothing yet about what will be removed.
  if (after.policy !== undefined && !isObject(after.policy)) return;
  const old = readPolicy(before.policy, context);
  const next = readPolicy(after.policy, context);

  yield* lockOuts(before.policy, after.policy, context).map(describeLockOut);
  yield* publicity(old, next);

  const changes = accessChanges(old, next);
  for (const { effect, path, message } of changes) {
    yield { effect, path, message };
  }
  const explained = new Set(changes.flatMap(({ causes }) => causes));
  yield* otherStatements(old, next, explained);
}

const DOUBTS = {
  principal: "Formwork cannot tell whether that includes the owner. If it does",
  condition:
    "Formwork cannot tell whether its condition spares the owner. If it does not",
};

function describeLockOut({ statement, losses, doubt }: LockOut): Consequence {
  const { path } = statement;
  const name = capitalized(statement.name);
  if (doubt === "plain-http") {
    const message = `${name} denies requests over plain HTTP, the owner's too. The connection's endpoint must start with \`https://\`.`;
    return { effect: "notice", path, message };
  }

  const rights = `the right to ${listed(losses)}`;
  const rescue =
    "Formwork may be unable to undo this, and you would need the root user on AWS or an administrator on Ceph.";
  const whom = doubt === "principal" ? "some principals" : "some requests";
  const message = doubt
    ? `${name} denies ${whom} ${rights}. ${DOUBTS[doubt]}, ${rescue}`
    : `${name} denies everyone, the owner too, ${rights}. ${rescue}`;
  return { effect: "locks-out", path, message };
}

function* publicity(old: Policy, next: Policy): Iterable<Consequence> {
  const [[was], [is]] = [publicStatements(old), publicStatements(next)];
  if (is && !was) {
    const message = "The bucket becomes public.";
    yield { effect: "widens", path: is.path, message };
  } else if (was && !is) {
    const message = "The policy no longer makes the bucket public.";
    yield { effect: "narrows", path: ["policy"], message };
  }
}

/** Other actions, edited conditions, and denials of what is granted elsewhere. */
function* otherStatements(
  old: Policy,
  next: Policy,
  explained: Set<Statement>,
): Iterable<Consequence> {
  const missingFrom = ({ statements }: Policy, statement: Statement) =>
    !statements.some((other) => covers(other, statement));
  const words = ({ meaning }: Statement) =>
    inSentence(describeStatement(meaning));

  for (const statement of next.statements) {
    if (explained.has(statement) || !missingFrom(old, statement)) continue;
    yield {
      effect: statement.effect === "Allow" ? "widens" : "narrows",
      path: statement.path,
      message: `The policy will ${words(statement)}.`,
    };
  }

  for (const statement of old.statements) {
    if (statement.effect !== "Deny" || !missingFrom(next, statement)) continue;
    yield {
      effect: "widens",
      path: ["policy"],
      message: `This restriction is lifted or changed: ${words(statement)}.`,
    };
  }
}

/** Whether `wide` applies, with the same effect, wherever `narrow` does. */
function covers(wide: Statement, narrow: Statement): boolean {
  const includes = (all: Names, some: Names) =>
    all.negated === some.negated &&
    (all.negated
      ? within(some.names, all.names)
      : within(all.names, some.names));
  const implied = ({ operator, key, values }: Test) =>
    narrow.tests.some(
      (test) =>
        test.operator === operator &&
        test.key === key &&
        (operator === "StringLike"
          ? within(values, test.values)
          : equal(values, test.values)),
    );
  return (
    wide.effect === narrow.effect &&
    includes(wide.principals, narrow.principals) &&
    includes(wide.actions, narrow.actions) &&
    includes(wide.resources, narrow.resources) &&
    wide.tests.every(implied)
  );
}

function within(patterns: string[], names: string[]): boolean {
  return names.every((name) =>
    patterns.some((pattern) => matches(pattern, exampleOf(name))),
  );
}
