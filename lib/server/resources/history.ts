import { plansOf } from "../changes/changes";
import type { PageQuery } from "../db/paging";

import type { ResourceRow } from "./resources";
import { listRevisions } from "./revisions";

/** Revisions in plain words: what each author did, apart from outside edits. */
export async function describeHistory(resource: ResourceRow, page: PageQuery) {
  const { items, next } = await listRevisions(resource.id, page);
  const plans = await plansOf(items.map(({ change }) => change));

  const entries = items.map(({ spec, patch, ...revision }) => {
    const plan = plans.get(revision.change);
    return {
      ...revision,
      differences: plan?.differences ?? [],
      outside: plan?.outside ?? [],
    };
  });
  return { entries, next };
}

export type HistoryEntry = Awaited<
  ReturnType<typeof describeHistory>
>["entries"][number];
