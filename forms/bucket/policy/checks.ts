import * as z from "zod";
import { keysOf, member, type Json } from "@/lib/patch/json";
import { getAt, setAt } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Context, Finding } from "@/lib/schema/field";
import { plainMessage } from "@/lib/schema/messages";
import { ROOT_OF_NO_ACCOUNT } from "./grant";
import { readGrid, recognize, VERSION, writeGrid } from "./grid";
import { asList, placedStatements, statementsOf } from "./normalize";

const MAX_BYTES = 20 * 1024;

function oneOrMore(example: string) {
  const error = `Enter text or a list of texts, such as \`${example}\`.`;
  const name = z.string().min(1, error);
  return z.union([name, z.array(name).min(1, error)], { error });
}

const principalError =
  'Enter `"*"`, or an object such as `{"AWS": ["arn:…"]}`.';
const principal = z.union(
  [z.literal("*"), z.record(z.string(), oneOrMore("arn:…"))],
  { error: principalError },
);
const action = oneOrMore("s3:GetObject");
const resource = oneOrMore("arn:aws:s3:::bucket/*");

const statementSchema = z.object({
  Sid: z.string().optional(),
  Effect: z.enum(["Allow", "Deny"], "Set `Effect` to `Allow` or `Deny`."),
  Principal: principal.optional(),
  NotPrincipal: principal.optional(),
  Action: action.optional(),
  NotAction: action.optional(),
  Resource: resource.optional(),
  NotResource: resource.optional(),
  Condition: z.record(z.string(), z.record(z.string(), z.unknown())).optional(),
});

const headerSchema = z.object({
  Version: z
    .enum([VERSION, "2008-10-17"], `Set \`Version\` to \`${VERSION}\`.`)
    .optional(),
  Id: z.string().optional(),
});

export const policySchema = headerSchema.extend({
  Statement: z.union([z.array(statementSchema), statementSchema]),
});

export const policyRules = [wellFormed, withinSizeLimit, usablePrefixes];

function* wellFormed(policy: Json): Iterable<Finding> {
  yield* mismatches(headerSchema, policy);
  if (member(policy, "Statement") === undefined) {
    yield {
      path: ["Statement"],
      message: "A policy needs a `Statement` list.",
    };
  } else if (statementsOf(policy).length === 0) {
    yield {
      path: ["Statement"],
      severity: "warning",
      message: "This policy has no statements, and AWS refuses to store it so.",
      fix: { label: "Remove the policy", path: [], value: undefined },
    };
  }

  for (const [path, statement] of placedStatements(policy)) {
    for (const finding of statementFindings(statement)) {
      yield { ...finding, path: [...path, ...(finding.path ?? [])] };
    }
  }
}

function* statementFindings(statement: Json): Iterable<Finding> {
  yield* mismatches(statementSchema, statement);

  for (const key of ["Principal", "Action", "Resource"]) {
    const pair = [key, `Not${key}`];
    const given = pair.filter((name) => member(statement, name) !== undefined);
    if (given.length === 0) {
      yield { path: [key], message: `A statement needs ${literal(key)}.` };
    } else if (given.length > 1) {
      const message = `Give ${pair.map(literal).join(" or ")}, not both.`;
      yield { path: [`Not${key}`], message };
    }
  }

  for (const key of keysOf(statement)) {
    if (Object.hasOwn(statementSchema.shape, key)) continue;
    const message = `Providers refuse members that they do not know. Check the spelling of ${literal(key)}.`;
    yield { path: [key], severity: "warning", message };
  }

  for (const name of asList(getAt(statement, ["Principal", "AWS"]))) {
    if (typeof name !== "string" || !ROOT_OF_NO_ACCOUNT.test(name)) continue;
    const message = `${literal(name)} names no account, so Ceph takes it for everyone, signed in or not.`;
    yield { path: ["Principal", "AWS"], severity: "warning", message };
  }
}

function mismatches(schema: z.ZodType, value: Json): Finding[] {
  const { error } = schema.safeParse(value, { error: plainMessage });
  return (error?.issues ?? []).map(({ path, message }) => ({
    path: path.filter((key) => typeof key !== "symbol"),
    message,
  }));
}

const bytesOf = (policy: Json) =>
  new TextEncoder().encode(JSON.stringify(policy)).length;

/** Such a policy cannot be applied, so it is not worth analysing. */
export function isOversized(policy: Json = null): boolean {
  return bytesOf(policy) > MAX_BYTES;
}

function* withinSizeLimit(policy: Json): Iterable<Finding> {
  const bytes = bytesOf(policy);
  if (bytes <= MAX_BYTES) return;
  yield {
    message: `The policy takes ${Math.ceil(bytes / 1024)} KB, and the limit is 20 KB. Remove some grants, or let one statement name several principals.`,
  };
}

function* usablePrefixes(policy: Json, context: Context): Iterable<Finding> {
  const { grants } = recognize(policy, context);
  for (const [row, { grant, objects }] of grants.entries()) {
    if (!grant.prefix?.startsWith("/")) continue;
    const prefix = grant.prefix.replace(/^\/+/, "");
    const grid = setAt(
      readGrid(policy, context),
      ["grants", row, "prefix"],
      prefix,
    );
    yield {
      path: ["Statement", objects, "Resource"],
      severity: "warning",
      message: `${literal(grant.prefix)} probably matches nothing: keys do not usually start with \`/\`.`,
      fix: {
        label: prefix
          ? `Use ${literal(prefix)}`
          : "Grant access to all objects",
        path: [],
        value: writeGrid(grid, policy, context),
      },
    };
  }
}
