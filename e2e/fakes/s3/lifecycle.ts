import { randomUUID } from "node:crypto";
import * as z from "zod";
import { refuseIf, repeats } from "./s3-error";
import { element, integer, parseXml, repeated } from "./xml";

const INFREQUENT = ["STANDARD_IA", "ONEZONE_IA"];
const ARCHIVES = ["GLACIER", "DEEP_ARCHIVE"];
const CLASSES = [
  ...INFREQUENT,
  ...ARCHIVES,
  "INTELLIGENT_TIERING",
  "GLACIER_IR",
];

const atMostOne = (object: object) => Object.keys(object).length <= 1;

export const tag = element({ Key: z.string(), Value: z.string() });

const conditions = {
  Prefix: z.string().optional(),
  ObjectSizeGreaterThan: integer.optional(),
  ObjectSizeLessThan: integer.optional(),
};
const when = {
  Days: integer.optional(),
  Date: z.iso
    .datetime()
    .transform((text) => new Date(text).toISOString())
    .optional(),
};
const noncurrent = {
  NoncurrentDays: integer,
  NewerNoncurrentVersions: integer.optional(),
};
const target = { StorageClass: z.enum(CLASSES) };

const rule = element({
  ID: z.string().optional(),
  Status: z.enum(["Enabled", "Disabled"]),
  Prefix: z.string().optional(),
  Filter: element({
    ...conditions,
    Tag: tag.optional(),
    And: element({ ...conditions, Tags: repeated(tag).optional() }).optional(),
  })
    .refine(atMostOne)
    .optional(),
  Expiration: element({
    ...when,
    ExpiredObjectDeleteMarker: z.stringbool().optional(),
  })
    .refine((expiration) => Object.keys(expiration).length === 1)
    .optional(),
  Transitions: repeated(
    element({ ...when, ...target }).refine(
      (step) => "Days" in step !== "Date" in step,
    ),
  ).optional(),
  NoncurrentVersionExpiration: element(noncurrent).optional(),
  NoncurrentVersionTransitions: repeated(
    element({ ...noncurrent, ...target }),
  ).optional(),
  AbortIncompleteMultipartUpload: element({
    DaysAfterInitiation: integer,
  }).optional(),
}).refine((rule) => "Filter" in rule !== "Prefix" in rule);

export type LifecycleRule = z.output<typeof rule>;

export function parseLifecycle(body: string): LifecycleRule[] {
  const document = element({ Rule: repeated(rule) });
  const rules = parseXml(body, "LifecycleConfiguration", document).Rule.map(
    (rule) => ({ ...rule, ID: rule.ID || randomUUID() }),
  );

  refuseIf(rules.length === 0, "MalformedXML", "There are no rules.");
  badRequest(rules.length > 1000, "There are more than 1,000 rules.");
  badArgument(repeats(rules.map(({ ID }) => ID)), "Rule IDs must be unique.");
  badRequest(
    new Set(rules.map((rule) => "Filter" in rule)).size > 1,
    "Rules with a Filter and with a Prefix cannot be mixed.",
  );
  for (const rule of rules) {
    badArgument(rule.ID.length > 255, "A rule ID is too long.");
    checkScope(rule);
    checkActions(rule);
  }
  return rules;
}

function badRequest(faulty: unknown, message: string) {
  refuseIf(faulty, "InvalidRequest", message);
}

function badArgument(faulty: unknown, message: string) {
  refuseIf(faulty, "InvalidArgument", message);
}

export function tagsOf({ Filter }: LifecycleRule) {
  return Filter?.Tag ? [Filter.Tag] : (Filter?.And?.Tags ?? []);
}

function checkScope(rule: LifecycleRule) {
  const tags = tagsOf(rule);
  const { ObjectSizeGreaterThan: over, ObjectSizeLessThan: under } =
    rule.Filter?.And ?? rule.Filter ?? {};
  const cleansUp =
    rule.AbortIncompleteMultipartUpload ??
    rule.Expiration?.ExpiredObjectDeleteMarker;

  badRequest(repeats(tags.map(({ Key }) => Key)), "A tag key is repeated.");
  badRequest(
    (over ?? -1) >= (under ?? Infinity),
    "The lower size bound must be below the upper.",
  );
  badRequest(
    cleansUp && (tags.length > 0 || (over ?? under) !== undefined),
    "Uploads and delete markers cannot be cleaned up by tag or size.",
  );
}

function checkActions(rule: LifecycleRule) {
  const { Expiration: expiry, Transitions: moves = [] } = rule;
  const {
    NoncurrentVersionExpiration: oldExpiry,
    NoncurrentVersionTransitions: oldMoves = [],
    AbortIncompleteMultipartUpload: abort,
  } = rule;
  const current = [expiry ?? [], moves].flat();
  const old = [oldExpiry ?? [], oldMoves].flat();

  badRequest(!current[0] && !old[0] && !abort, "A rule needs an action.");
  badArgument(
    abort && abort.DaysAfterInitiation < 1,
    "DaysAfterInitiation must be positive.",
  );
  for (const { NewerNoncurrentVersions: kept } of old) {
    if (kept === undefined) continue;
    badRequest(!rule.Filter, "NewerNoncurrentVersions needs a Filter.");
    badArgument(kept < 1 || kept > 100, "Keep from 1 to 100 versions.");
  }

  const dates = current.flatMap((action) => action.Date ?? []);
  badRequest(
    dates.length > 0 && current.some((action) => "Days" in action),
    "Date and Days cannot be mixed in a rule.",
  );
  badArgument(
    dates.some((date) => !date.endsWith("T00:00:00.000Z")),
    "A Date must be at midnight UTC.",
  );

  const day = (action?: { Days?: number; Date?: string }) =>
    action?.Date ? Date.parse(action.Date) / 86_400_000 : action?.Days;
  checkTimeline(
    moves.map((move) => [move.StorageClass, day(move) ?? 0]),
    day(expiry),
  );
  checkTimeline(
    oldMoves.map((move) => [move.StorageClass, move.NoncurrentDays]),
    oldExpiry?.NoncurrentDays,
  );
}

function checkTimeline(moves: [string, number][], expiry = Infinity) {
  badArgument(expiry < 1, "Expiration days must be positive.");
  badRequest(repeats(moves.map(([name]) => name)), "A class is used twice.");

  for (const [name, day] of moves) {
    badArgument(day < 0, "Transition days cannot be negative.");
    badArgument(expiry <= day, "Expiration must come after each transition.");
    if (!INFREQUENT.includes(name)) continue;
    badArgument(day < 30, `${name} needs at least 30 days.`);
    badArgument(
      moves.some(([next, at]) => ARCHIVES.includes(next) && at < day + 30),
      `Objects must stay in ${name} for 30 days.`,
    );
  }
}
