/** Compares what two sets of statements allow. In doubt, it finds a gain. */
import {
  readPolicy,
  type Names,
  type Statement,
  type Test,
} from "@/forms/bucket/policy/statement";
import { exampleOf, matches } from "@/forms/bucket/policy/wildcard";
import { equal, type Slot } from "@/lib/patch/json";

export function statementsIn(document: Slot): Statement[] {
  return readPolicy(document, {}).statements;
}

/** The statements that let `after` do something that `before` could not. */
export function gains(before: Statement[], after: Statement[]) {
  const having = (effect: Statement["effect"], statements: Statement[]) =>
    statements.filter((statement) => statement.effect === effect);
  const denials = having("Deny", after);
  const settled = [...having("Allow", before), ...denials];

  const allowed = having("Allow", after).filter((s) => !isCovered(s, settled));
  const lifted = having("Deny", before).filter((s) => !isCovered(s, denials));
  return { allowed, lifted, any: allowed.length + lifted.length > 0 };
}

/** Whether `others` speak of every request that `statement` does. */
function isCovered(statement: Statement, others: Statement[]): boolean {
  const candidates = others.filter(({ tests }) =>
    tests.every((test) => statement.tests.some((own) => implies(own, test))),
  );
  const coverers = (key: "actions" | "resources") =>
    separately(statement[key]).map((names) =>
      candidates.filter((other) => includes(other[key], names, key)),
    );
  const byResource = coverers("resources");
  return coverers("actions").every((byAction) =>
    byResource.every((list) => list.some((other) => byAction.includes(other))),
  );
}

function separately({ names, negated }: Names): Names[] {
  if (negated) return [{ names, negated }];
  return names.map((name) => ({ names: [name], negated }));
}

function includes(wide: Names, narrow: Names, key: string): boolean {
  const spelled = ({ names }: Names) =>
    key === "actions" ? names.map((name) => name.toLowerCase()) : names;
  const [outer, inner] = [spelled(wide), spelled(narrow)];

  if (narrow.negated) {
    return wide.negated ? within(outer, inner) : outer.includes("*");
  }
  if (!wide.negated) return within(inner, outer);
  return inner.every((name) => outer.every((other) => isApart(name, other)));
}

function within(patterns: string[], wider: string[]): boolean {
  return patterns.every((pattern) =>
    wider.some((other) => matches(other, exampleOf(pattern))),
  );
}

/** Two patterns that differ before either has a wildcard share no match. */
function isApart(one: string, other: string): boolean {
  const start = (pattern: string) => pattern.replace(/[*?$].*/s, "");
  if (start(one) === one && start(other) === other) return one !== other;
  return (
    !start(one).startsWith(start(other)) && !start(other).startsWith(start(one))
  );
}

function implies(own: Test, test: Test): boolean {
  if (own.operator !== test.operator || own.key !== test.key) return false;
  return own.operator === "StringLike"
    ? within(own.values, test.values)
    : equal(own.values, test.values);
}
