import { equal, type JsonObject } from "@/lib/patch/json";
import { createMergePatch } from "@/lib/patch/merge-patch";
import type { Queries } from "../db/database";
import { timestamp } from "../db/values";
import { advanceDraft, type DraftPosition } from "../drafts/advance";
import { formOf } from "../forms/form-of";
import { forgetSecrets } from "../secrets/vault";
import type { ResourceRow } from "./resources";
import { specAt } from "./revisions";

interface NewRevision {
  spec: JsonObject;
  /** How many warnings it has. */
  warnings: number;
  authorId: string;
  note: string | null;
  changeId: string;
  /** The edits that this revision applies, if it came from a draft. */
  draft?: DraftPosition;
}

/** Makes `spec` the resource's current one, and returns its revision number. */
export async function recordRevision(
  trx: Queries,
  resource: ResourceRow,
  { spec, warnings, draft, ...credit }: NewRevision,
): Promise<number> {
  const { id } = resource;
  const before =
    resource.revision > 0
      ? await specAt(trx, id, resource.revision)
      : undefined;
  const revision = resource.revision + (equal(before, spec) ? 0 : 1);

  if (revision > resource.revision) {
    const now = timestamp();
    await trx
      .insertInto("revisions")
      .values({
        resourceId: id,
        revision,
        spec: JSON.stringify(spec),
        patch: JSON.stringify(createMergePatch(before ?? {}, spec)),
        createdAt: now,
        ...credit,
      })
      .execute();
    const form = await formOf(resource, trx);
    const summary = form.summarize(spec);
    const labels = JSON.stringify(form.labels(spec));
    await trx
      .updateTable("resources")
      .set({ revision, summary, labels, updatedAt: now })
      .where("id", "=", id)
      .execute();
  }

  // The spec has just been merged with live state, and read back.
  await trx
    .updateTable("resources")
    .set({
      warnings,
      drift: "none",
      driftDetails: null,
      checkedAt: timestamp(),
    })
    .where("id", "=", id)
    .execute();
  await advanceDraft(trx, resource, draft);
  return revision;
}

export async function recordRemoteId(
  trx: Queries,
  resourceId: string,
  remoteId: string,
) {
  await trx
    .updateTable("resources")
    .set({ remoteId })
    .where("id", "=", resourceId)
    .execute();
}

export async function markRemoved(trx: Queries, resourceId: string) {
  await forgetSecrets(trx, resourceId);
  await trx
    .updateTable("resources")
    .set({ removedAt: timestamp() })
    .where("id", "=", resourceId)
    .execute();
}
