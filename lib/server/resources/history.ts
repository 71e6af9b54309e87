import { plansOf } from "../changes/changes";
import { toPage, type PageQuery } from "../db/paging";
import type { ResourceRow } from "./resources";
import { revisionsOf } from "./revisions";

/** Revisions in plain words: what each author did, apart from outside edits. */
export async function describeHistory(resource: ResourceRow, page: PageQuery) {
  const rows = await revisionsOf(resource.id, page).execute();
  const { items, next } = toPage(rows, page, ({ revision }) => revision);
  const plans = await plansOf(items.map(({ change }) => change));

  const entries = items.map((revision) => {
    const plan = plans.get(revision.change);
    return {
      ...revision,
      authors: plan?.authors ?? [],
      differences: plan?.differences ?? [],
      outside: plan?.outside ?? [],
    };
  });
  return { entries, next };
}

export type HistoryEntry = Awaited<
  ReturnType<typeof describeHistory>
>["entries"][number];
