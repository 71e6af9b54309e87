/** Who can do what: a policy, evaluated for each part of the bucket it names. */
import {
  evaluate,
  hasAction,
  hasPrincipal,
  isListing,
  isObjectAction,
  widened,
  type Decision,
  type Ruling,
} from "./evaluate";
import { arrange, outline } from "./scopes";
import {
  concerns,
  meansEveryone,
  splitArn,
  type Policy,
  type Statement,
} from "./statement";
import { exampleOf } from "./wildcard";

export const ABILITIES = ["list", "read", "write", "delete", "manage"] as const;
export type Ability = (typeof ABILITIES)[number];

/** Any one of its actions gives an ability. */
export const ACTIONS = {
  list: ["s3:ListBucket"],
  read: ["s3:GetObject"],
  write: ["s3:PutObject"],
  delete: ["s3:DeleteObject"],
  manage: [
    "s3:PutBucketPolicy",
    "s3:DeleteBucketPolicy",
    "s3:PutBucketAcl",
    "s3:PutBucketCORS",
    "s3:PutLifecycleConfiguration",
    "s3:PutBucketVersioning",
    "s3:PutBucketTagging",
    "s3:DeleteBucket",
  ],
} satisfies Record<Ability, string[]>;

export const RANKS: Record<Decision, number> = {
  denied: 0,
  "not-granted": 0,
  "cannot-tell": 1,
  allowed: 2,
};

/** A ruling for the keys that `scope` matches, unless a narrower one follows. */
export type Reach = Ruling & { scope: string };

export type AccessRow = Record<Ability, Reach[]> & { principal?: string };

/** Of one pattern with another. Policies that the grid writes stay far below. */
const MAX_COMPARISONS = 100_000;

/** The first is `undefined`, for anyone at all. */
function principalsOf(...policies: Policy[]): (string | undefined)[] {
  const named = policies
    .flatMap(({ statements }) => statements)
    .flatMap(({ principals }) => principals.names)
    .filter((name) => !meansEveryone(name));
  return [undefined, ...new Set(named)];
}

/**
 * Shares one result among principals to whom the same statements apply. Gives
 * nothing if the work would hold up typing, or the server.
 */
export function perPrincipal<T>(
  policies: Policy[],
  work: (principal?: string) => T,
): [principal: string | undefined, result: T][] | undefined {
  const statements = policies.flatMap((policy) => policy.statements);
  const principals = principalsOf(...policies);
  if (principals.length * statements.length > MAX_COMPARISONS) return undefined;

  const results = new Map<string, T>();
  const rows: [string | undefined, T][] = [];
  let comparisons = 0;
  for (const principal of principals) {
    const applying = statements.map((item) => hasPrincipal(item, principal));
    const key = applying.join();
    if (!results.has(key)) {
      comparisons +=
        countPatterns(statements.filter((_, at) => applying[at])) ** 2;
      if (comparisons > MAX_COMPARISONS) return undefined;
    }
    const result = results.get(key) ?? work(principal);
    results.set(key, result);
    rows.push([principal, result]);
  }
  return rows;
}

function countPatterns(statements: Statement[]): number {
  return statements.flatMap(({ targets, tests }) => [
    ...targets,
    ...tests.flatMap(({ values }) => values),
  ]).length;
}

export function accessTable(policy: Policy): AccessRow[] | undefined {
  return perPrincipal([policy], (principal) => ({
    list: reachOf(policy, principal, "list"),
    read: reachOf(policy, principal, "read"),
    write: reachOf(policy, principal, "write"),
    delete: reachOf(policy, principal, "delete"),
    manage: reachOf(policy, principal, "manage"),
  }))?.map(([principal, row]) => ({ principal, ...row }));
}

/** Broadest first. It is empty if no statement has anything to say. */
export function reachOf(
  policy: Policy,
  principal: string | undefined,
  ability: Ability,
): Reach[] {
  const { scopes, rulingFor } = viewOf(policy, principal, ability);
  const reaches = arrange(scopes).map((scope) => ({
    scope,
    ...rulingFor(scope),
  }));
  return outline(reaches, ({ decision }, outer) =>
    outer
      ? RANKS[decision] !== RANKS[outer.decision]
      : decision !== "not-granted",
  ).map(({ item }) => item);
}

/** What a policy says about one ability of one principal. */
export function viewOf(
  { bucket, statements: given }: Policy,
  principal: string | undefined,
  ability: Ability,
) {
  const actions = ACTIONS[ability];
  const statements = given.filter(
    (statement) =>
      hasPrincipal(statement, principal) &&
      actions.some((action) => hasAction(statement, action)),
  );

  const scopes = statements.flatMap(({ resources, tests }) => {
    if (actions.some(isListing)) {
      return tests.flatMap((t) => (t.key === "s3:prefix" ? t.values : []));
    }
    if (!actions.some(isObjectAction)) return [];
    return resources.names
      .filter((arn) => concerns(arn, bucket))
      .flatMap((arn) => splitArn(arn)?.key || []);
  });

  function rulingFor(scope: string): Ruling {
    const key = exampleOf(scope);
    return actions
      .map((action) =>
        evaluate({ bucket, statements }, { principal, action, key }),
      )
      .reduce((best, next) =>
        RANKS[next.decision] > RANKS[best.decision] ? next : best,
      );
  }
  return { scopes: scopes.map(widened), rulingFor };
}
