import type { Contents } from "@/lib/providers/provider";
import type { StoredObject, Survey, Verdict } from "@/lib/schema/survey";
import { retrying } from "../changes/retry";
import { writeCursor, type Cursor } from "./cursor";
import type { Impact, Tally } from "./schemas";
import { TagReader } from "./tag-reader";

/** One request ends with the page that reaches either of these. */
const MAX_OBJECTS = 5000;
const MAX_PAGES = 25;

const MAX_SAMPLES = 5;

/** The impact of a plan that deletes nothing sooner than before. */
export function noImpact(): Impact {
  const tally = () => ({ count: 0, bytes: 0, uncertain: 0, samples: [] });
  return {
    objects: { due: tally(), scheduled: tally() },
    oldVersions: { due: tally(), scheduled: tally() },
    listed: 0,
    prefixes: { done: 0, total: 0 },
    recoverable: false,
    next: null,
  };
}

/** Lists and judges the next part of what a survey asks for. */
export async function scan(
  { contents, id }: { contents: Contents; id: string },
  { listings, judge, recoverable }: Survey,
  cursor: Cursor,
): Promise<Impact> {
  const now = Date.now();
  const impact = noImpact();
  const tagReader = new TagReader(contents, id);
  let { done, position } = cursor;

  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const listing = listings[done];
    if (!listing) break;
    const { objects, next } = await retrying(() =>
      contents.list(id, listing, position),
    );
    await tagReader.fill(
      objects.filter((object) => judge(object, now)?.certain === false),
    );

    for (const object of objects) {
      const verdict = judge(object, now);
      if (!verdict) continue;
      const tallies = object.replaced ? impact.oldVersions : impact.objects;
      add(verdict.due ? tallies.due : tallies.scheduled, object, verdict);
    }
    impact.listed += objects.length;
    position = next;
    if (!next) done++;
    if (impact.listed >= MAX_OBJECTS) break;
  }

  const finished = done >= listings.length;
  return {
    ...impact,
    prefixes: { done, total: listings.length },
    recoverable,
    tagFailure: tagReader.failure,
    next: finished ? null : writeCursor({ ...cursor, done, position }),
  };
}

function add(tally: Tally, { key, size }: StoredObject, verdict: Verdict) {
  const { certain, time } = verdict;
  tally.count++;
  tally.bytes += size;
  if (!certain) tally.uncertain++;
  if (tally.samples.length < MAX_SAMPLES) {
    const dueAt = new Date(time).toISOString();
    tally.samples.push({ key, size, dueAt, certain });
  }
}
