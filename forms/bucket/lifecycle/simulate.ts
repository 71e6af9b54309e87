import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import type { Simulation } from "@/lib/schema/tools";
import { capitalized } from "../wording";
import { describeScope } from "./describe";
import { describeEvent, eventsOf, type Event } from "./events";
import { admitsSize, admitsTags, limitsSize, tagTexts } from "./reach";
import {
  deletes,
  effectsOf,
  isVersioned,
  ruleName,
  rulesOf,
  type Effect,
  type Rule,
} from "./reading";
import { describeDay, dueTime, isoTime } from "./timing";

const moment = [
  z.iso.datetime({ offset: true }),
  z.iso.datetime({ offset: true, precision: z.TimePrecision.Minute }),
  z.iso.date(),
  // As in an object's `Last-Modified` header.
  z
    .string()
    .regex(/^\w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT$/, { abort: true })
    .refine((text) => new Date(text).toUTCString() === text, { abort: true }),
] as const;

const query = z.object({
  key: z.string().min(1, "Enter an object's key.").max(1024),
  lastModified: z.union(moment, {
    error: "Enter a date, or a time with its zone: 2026-03-03T16:45:00Z.",
  }),
  size: z.int().min(0).optional(),
  tags: z.record(z.string(), z.string()).optional(),
});

export type LifecycleQuery = z.infer<typeof query>;
export type Fate = ReturnType<typeof fateOf>;

export const lifecycleSimulation: Simulation<typeof query> = {
  type: "lifecycle",
  query,
  run: fateOf,
};

/** By default AWS moves nothing smaller, unless a rule has its own size filter. */
const SMALLEST_MOVED = 128 * 1024;

/** What the rules do to one object. The spec need not be valid. */
export function fateOf(spec: JsonObject, object: LifecycleQuery) {
  const { key, size } = object;
  const written = Date.parse(object.lastModified);
  const tags = tagTexts(object.tags ?? {});
  const candidates = rulesOf(spec)
    .filter((rule) => rule.filter !== undefined)
    .filter((rule) => key.startsWith(rule.reach.prefix))
    .map((rule) => ({ rule, obstacle: obstacleTo(rule, tags, size) }));

  const matching = effectsOf(
    candidates.flatMap(({ rule, obstacle }) => (obstacle ? [] : rule)),
  );
  const isTooSmall = (effect: Effect) =>
    !deletes(effect) &&
    !limitsSize(effect.reach) &&
    (size ?? Infinity) < SMALLEST_MOVED;
  const { events, expiry, purge } = eventsOf(
    matching.filter((effect) => !isTooSmall(effect)),
    written,
    isVersioned(spec),
  );

  const undecided = candidates.filter(({ obstacle }) => obstacle === "no-size");
  const certain = undecided.every(
    ({ rule }) => expiryTime(rule, written) >= (expiry?.time ?? Infinity),
  );
  const notes = [
    !certain && "A size filter may delete it sooner. Give a size to find out.",
    matching.some(isTooSmall) &&
      "By default, AWS does not move objects under 128 KB to other storage.",
    expiry &&
      !purge &&
      spec.versioning === "Enabled" &&
      "No rule deletes that old version, so its data stays and is billed.",
  ];

  return {
    expiresAt: expiry ? isoTime(expiry.time) : null,
    rule: expiry ? referenceTo(expiry.rule) : null,
    certain,
    events: events.map((event) => ({
      at: isoTime(event.time),
      rule: referenceTo(event.rule),
      storageClass: event.action.storageClass,
      ...describeEvent(event, spec.versioning),
    })),
    others: candidates
      .filter(({ rule }) => rule !== expiry?.rule)
      .map(({ rule, obstacle }) => ({
        rule: referenceTo(rule),
        ...(obstacle
          ? { reason: obstacle, message: describeObstacle(obstacle, rule) }
          : whyItLoses(rule, written, expiry)),
      })),
    notes: notes.filter((note) => typeof note === "string"),
  };
}

function referenceTo({ index, id }: Rule) {
  return { index, id };
}

type Obstacle = "disabled" | "tags" | "size" | "no-size";

function obstacleTo(
  { enabled, reach }: Rule,
  tags: string[],
  size?: number,
): Obstacle | undefined {
  if (!enabled) return "disabled";
  if (!admitsTags(reach, tags)) return "tags";
  if (size === undefined) return limitsSize(reach) ? "no-size" : undefined;
  return admitsSize(reach, size) ? undefined : "size";
}

function describeObstacle(obstacle: Obstacle, { filter }: Rule): string {
  if (obstacle === "disabled") return "It is disabled.";
  const scope = `It is only for ${describeScope(filter)}`;
  return obstacle === "no-size"
    ? `${scope}, which cannot be judged without a size.`
    : `${scope}.`;
}

function expiryTime({ actions }: Rule, written: number): number {
  const expiry = actions.find(
    (action) => deletes({ action }) && !action.ofOldVersions,
  );
  return expiry ? dueTime(expiry.due, written) : Infinity;
}

function whyItLoses(rule: Rule, written: number, winner?: Event) {
  const time = expiryTime(rule, written);
  if (!winner || time === Infinity) {
    const message = "It matches, but does not expire current objects.";
    return { reason: "no-expiry", message };
  }
  if (time === winner.time) {
    return { reason: "tie", message: "It expires it on the same day." };
  }
  const isNarrower = rule.reach.prefix.length > winner.reach.prefix.length;
  return {
    reason: "later",
    message: `It would wait until ${describeDay(time)}. ${capitalized(ruleName(winner.rule))} comes first${isNarrower ? ", and a longer prefix does not override it" : ""}.`,
  };
}
