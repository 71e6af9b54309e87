/** A rule's actions as stretches of days, for an object that is written today. */
import type { JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { shadowOver } from "./overlaps";
import {
  deletes,
  isInForce,
  isVersioned,
  ruleName,
  type Action,
  type Rule,
} from "./reading";
import { DAY, describeDay } from "./timing";

export interface Mark {
  day: number;
  /** `end` removes something, but no object's data. */
  type: "move" | "end" | "loss";
  /** "Day 30: moved to `GLACIER`". */
  text: string;
  /** Another rule has deleted the object by then. */
  forestalled?: boolean;
}

export interface Track {
  subject: "Objects" | "Old versions" | "Uploads";
  /** In order of day. */
  marks: Mark[];
  remark?: string;
}

export function tracksOf(spec: JsonObject, rule: Rule, now: number): Track[] {
  const marksOf = (ofOldVersions: boolean) =>
    stageMarks(spec, rule, now, ofOldVersions);
  const tracks: Track[] = [
    { subject: "Objects", marks: marksOf(false) },
    {
      subject: "Old versions",
      marks: marksOf(true),
      remark: isVersioned(spec) ? undefined : "No effect without versioning",
    },
    { subject: "Uploads", marks: uploadMarks(rule) },
  ];
  return tracks.filter(({ marks }) => marks.length > 0);
}

function stageMarks(
  spec: JsonObject,
  rule: Rule,
  now: number,
  ofOldVersions: boolean,
): Mark[] {
  function mark(action: Action, by = ""): Mark {
    const { due, spared } = action;
    const isDate = due.key === "Date";
    const day = Math.max(0, due.day - (isDate ? Math.floor(now / DAY) : 0));
    const when = isDate
      ? `From ${describeDay(due.day * DAY)}`
      : `Day ${due.day.toLocaleString("en")}`;
    const { type, verb } = outcomeOf(action, spec);
    const except = spared ? `, except the newest ${spared}` : "";
    return { day, type, text: `${when}: ${verb}${by}${except}` };
  }

  const own = rule.actions
    .filter((action) => action.ofOldVersions === ofOldVersions)
    .map((action) => ({
      action,
      shadow: isInForce(rule)
        ? shadowOver(spec, { rule, action, reach: rule.reach })
        : undefined,
    }));
  const [shadow] = own
    .flatMap(({ shadow }) => shadow ?? [])
    .sort((a, b) => a.action.due.day - b.action.due.day);

  return [
    ...(shadow ? [mark(shadow.action, ` by ${ruleName(shadow.rule)}`)] : []),
    ...own.map(({ action, shadow }) => ({
      ...mark(action),
      ...(shadow && { forestalled: true }),
    })),
  ].sort((a, b) => a.day - b.day);
}

function outcomeOf(action: Action, { versioning }: JsonObject) {
  if (!deletes({ action })) {
    const verb = `moved to ${literal(action.storageClass ?? "")}`;
    return { type: "move" as const, verb };
  }
  return versioning === "Enabled" && !action.ofOldVersions
    ? { type: "end" as const, verb: "delete marker added" }
    : { type: "loss" as const, verb: "deleted" };
}

function uploadMarks({ abortDays: day }: Rule): Mark[] {
  if (day === undefined) return [];
  const text = `Day ${day.toLocaleString("en")}: aborted if unfinished`;
  return [{ day: Math.max(0, day), type: "end", text }];
}

const ROUND_DAYS = [0, 7, 30, 90, 365, 1095, 3650, 36_500];

/** Leaves room for a label on the narrowest screen. */
const TICK_GAP = 0.11;

/** A square-root scale, on which both a week and ten years can be seen. */
export function axisFor(tracks: Track[]) {
  const days = tracks.flatMap(({ marks }) => marks.map(({ day }) => day));
  const span = Math.max(30, ...days) * 1.15;
  const position = (day: number) => Math.sqrt(day / span);

  const ticks: number[] = [];
  for (const day of ROUND_DAYS) {
    const last = ticks.at(-1);
    const fits =
      last === undefined || position(day) - position(last) > TICK_GAP;
    if (fits && position(day) < 0.95) ticks.push(day);
  }
  return { position, ticks };
}

export type Axis = ReturnType<typeof axisFor>;
