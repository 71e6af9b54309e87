import * as z from "zod";
import { textsAt } from "@/forms/bucket/members";
import {
  meaningOf,
  placedStatements,
  statementsOf,
} from "@/forms/bucket/policy/normalize";
import { splitArn } from "@/forms/bucket/policy/statement";
import { keysOf, member, type Json, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { plainMessage } from "@/lib/schema/messages";
import { recognize, VERSION } from "./grid";

export const MAX_LENGTH = 6144;

function oneOrMore(example: string) {
  const error = `Enter text or a list of texts, such as \`${example}\`.`;
  const name = z.string().min(1, error);
  return z.union([name, z.array(name).min(1, error)], { error }).optional();
}

const action = oneOrMore("s3:GetObject");
const resource = oneOrMore("arn:aws:s3:::bucket/*");

const scalar = z.union([z.string(), z.number(), z.boolean()]);
const tested = z.union([scalar, z.array(scalar)], {
  error: "Enter a value or a list of values to compare with.",
});

const statementSchema = z.object({
  Sid: z.string().optional(),
  Effect: z.enum(["Allow", "Deny"], "Set `Effect` to `Allow` or `Deny`."),
  Action: action,
  NotAction: action,
  Resource: resource,
  NotResource: resource,
  Condition: z.record(z.string(), z.record(z.string(), tested)).optional(),
});

const headerSchema = z.object({
  Version: z
    .enum([VERSION, "2008-10-17"], `Set \`Version\` to \`${VERSION}\`.`)
    .optional(),
});

export const documentSchema = headerSchema.extend({
  Statement: z.union([z.array(statementSchema), statementSchema]),
});

export const documentRules = [wellFormed, bucketsChosen, withinSizeLimit];

function* wellFormed(document: Json): Iterable<Finding> {
  yield* mismatches(headerSchema, document);
  if (statementsOf(document).length === 0) {
    yield { message: "Add a grant, or write a statement in the JSON." };
  }
  for (const [path, statement] of placedStatements(document)) {
    for (const finding of statementFindings(statement)) {
      yield { ...finding, path: [...path, ...(finding.path ?? [])] };
    }
  }
}

function* statementFindings(statement: Json): Iterable<Finding> {
  yield* mismatches(statementSchema, statement);

  for (const key of ["Action", "Resource"]) {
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
    if (/^(Not)?Principal$/.test(key)) {
      const message = `Remove ${literal(key)}: this policy applies to the users and groups that it is attached to.`;
      yield { path: [key], message };
    } else if (!Object.hasOwn(statementSchema.shape, key)) {
      const message = `UpCloud may refuse a member that it does not know. Check the spelling of ${literal(key)}.`;
      yield { path: [key], severity: "warning", message };
    }
  }
}

function* bucketsChosen(document: Json): Iterable<Finding> {
  // A grant has two statements, and one message is enough.
  const listings = recognize(document).found.map(({ listing }) => listing);
  for (const [index, [path, given]] of placedStatements(document).entries()) {
    const resources = textsAt(meaningOf(given), "Resource");
    const isBlank = resources.some((arn) => splitArn(arn)?.bucket === "");
    if (!isBlank || listings.includes(index)) continue;
    yield { path: [...path, "Resource"], message: "Choose a bucket." };
  }
}

function mismatches(schema: z.ZodType, value: Json): Finding[] {
  const { error } = schema.safeParse(value, { error: plainMessage });
  return (error?.issues ?? []).map(({ path, message }) => ({
    path: path.filter((key) => typeof key !== "symbol"),
    message,
  }));
}

/** Such a document cannot be applied, so it is not worth analysing. */
export function isOversized(document: Slot = null): boolean {
  return JSON.stringify(document).length > MAX_LENGTH;
}

function* withinSizeLimit(document: Json): Iterable<Finding> {
  const text = JSON.stringify(document);
  const { length } = encodeURIComponent(text);
  const figure = (amount: number) => amount.toLocaleString("en");
  if (isOversized(document)) {
    yield {
      message: `The document has ${figure(text.length)} characters, and the limit is ${figure(MAX_LENGTH)}. Split it into several policies.`,
    };
  } else if (length > MAX_LENGTH) {
    yield {
      severity: "warning",
      message: `Encoded for sending, the document has ${figure(length)} characters. UpCloud may count those against its limit of ${figure(MAX_LENGTH)}; if so, split it into several policies.`,
    };
  }
}
