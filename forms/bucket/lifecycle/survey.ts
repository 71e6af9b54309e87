/** Which stored objects a change of rules deletes sooner than before. */
import type { JsonObject } from "@/lib/patch/json";
import type { Listing, StoredObject, Survey } from "@/lib/schema/survey";
import { addedDeletions, deletionsOf } from "./overlaps";
import { admitsSize, admitsTags, tagTexts } from "./reach";
import { ReachIndex } from "./reach-index";
import { isVersioned, type Effect } from "./reading";
import { dueTime } from "./timing";

export function surveyOf(
  before: JsonObject,
  after: JsonObject,
): Survey | undefined {
  const added = addedDeletions(before, after).filter(
    // A bucket that was never versioned holds no old versions yet.
    ({ action }) => !action.ofOldVersions || isVersioned(before),
  );
  if (added.length === 0) return undefined;
  const [earlier, sooner] = [deletionsOf(before), new ReachIndex(added)];

  return {
    listings: listingsFor(added),
    recoverable: after.versioning === "Enabled",

    judge(object, now) {
      const next = deletionTimes(sooner, object);
      const old = deletionTimes(earlier, object);
      // What was due already is not this change's doing.
      if (next.soonest >= old.latest || old.latest <= now) return undefined;

      const due = next.soonest <= now;
      const certain = due
        ? next.latest <= now && old.soonest > now
        : next.latest < old.soonest;
      return { due, certain, time: next.soonest };
    },
  };
}

/** The two differ only while the object's tags are unknown. */
function deletionTimes(deletions: ReachIndex<Effect>, object: StoredObject) {
  const { key, size, written, replaced } = object;
  const tags = object.tags && tagTexts(object.tags);
  let [soonest, latest] = [Infinity, Infinity];

  for (const { action, reach } of deletions.along(key)) {
    if (action.ofOldVersions !== (replaced !== undefined)) continue;
    if (replaced && replaced.newer < action.spared) continue;
    if (!admitsSize(reach, size)) continue;

    const time = dueTime(action.due, replaced?.time ?? written);
    const matches = admitsTags(reach, tags ?? []);
    if (matches) latest = Math.min(latest, time);
    if (matches || !tags) soonest = Math.min(soonest, time);
  }
  return { soonest, latest };
}

/** A prefix inside another is left out, so that nothing is listed twice. */
function listingsFor(deletions: Effect[]): Listing[] {
  const sorted = deletions.toSorted(({ reach: a }, { reach: b }) =>
    a.prefix < b.prefix ? -1 : Number(a.prefix > b.prefix),
  );
  const listings: Listing[] = [];
  for (const { reach, action } of sorted) {
    const last = listings.at(-1);
    if (last && reach.prefix.startsWith(last.prefix)) {
      last.oldVersions ||= action.ofOldVersions;
    } else {
      const { prefix } = reach;
      listings.push({ prefix, oldVersions: action.ofOldVersions });
    }
  }
  return listings;
}
