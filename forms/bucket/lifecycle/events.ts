/** What the actions that match one object do to it, in order. */
import type { Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { deletes, type Effect } from "./reading";
import { dueTime } from "./timing";

export interface Event extends Effect {
  time: number;
}

/** Objects move only down this list, and the lowest wins a tie. */
const COLDER = [
  "STANDARD_IA",
  "ONEZONE_IA",
  "GLACIER_IR",
  "INTELLIGENT_TIERING",
  "GLACIER",
  "DEEP_ARCHIVE",
];

const coldness = ({ action }: Effect) =>
  COLDER.indexOf(action.storageClass ?? "");

/** Whether an object that `last` has moved can still make the move `next`. */
function canFollow(last: Event, next: Event): boolean {
  if (last.time === next.time) return false;
  const isUnranked = coldness(last) < 0 || coldness(next) < 0;
  return isUnranked
    ? last.action.storageClass !== next.action.storageClass
    : coldness(next) > coldness(last);
}

/** The events of one stage of an object's life, which ends at a deletion. */
function stage(
  effects: Effect[],
  since: number,
  { permanent, moved }: { permanent: boolean; moved?: Event },
) {
  const due = effects
    .map((effect) => ({ ...effect, time: dueTime(effect.action.due, since) }))
    .filter(({ time }) => time < Infinity)
    .sort((a, b) => a.time - b.time || coldness(b) - coldness(a));
  const deletion = due.find(deletes);
  const end = deletion?.time ?? Infinity;

  const moves: Event[] = [];
  for (const move of due.filter((event) => !deletes(event))) {
    if (move.time > end || (move.time === end && permanent)) break;
    const last = moves.at(-1) ?? moved;
    if (!last || canFollow(last, move)) moves.push(move);
  }
  return { moves, deletion };
}

/** For an object that nobody overwrites or deletes. */
export function eventsOf(
  effects: Effect[],
  written: number,
  versioned: boolean,
) {
  const { moves, deletion: expiry } = stage(
    effects.filter(({ action }) => !action.ofOldVersions),
    written,
    { permanent: !versioned },
  );
  if (!expiry) return { events: moves };
  if (!versioned) return { expiry, events: [...moves, expiry] };

  // Under its delete marker it is the newest old version, so it may be spared.
  const old = stage(
    effects.filter(({ action }) => action.ofOldVersions && !action.spared),
    expiry.time,
    { permanent: true, moved: moves.at(-1) },
  );
  const purge = old.deletion;
  const events = [...moves, expiry, ...old.moves, ...(purge ? [purge] : [])];
  return { expiry, purge, events };
}

export function describeEvent({ action }: Event, versioning: Slot) {
  const { storageClass, ofOldVersions } = action;
  if (storageClass !== undefined) {
    const subject = ofOldVersions ? "The old version moves" : "Moves";
    return { type: "move", message: `${subject} to ${literal(storageClass)}` };
  }
  if (ofOldVersions) {
    return { type: "delete", message: "The old version is deleted for good" };
  }
  if (versioning === "Enabled") {
    const message = "Gets a delete marker, and becomes an old version";
    return { type: "delete-marker", message };
  }
  if (versioning === "Suspended") {
    const message =
      "Gets a delete marker, which destroys it unless it was written while versioning was on";
    return { type: "delete-marker", message };
  }
  return { type: "delete", message: "Deleted for good" };
}
