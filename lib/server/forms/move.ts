/** Moves one resource, with all that is pending on it, to a form's new version. */
import type { JsonObject } from "@/lib/patch/json";
import { applyMergePatch, createMergePatch } from "@/lib/patch/merge-patch";
import { inspectSpec } from "@/lib/schema/checks";
import type { ResourceForm } from "@/lib/schema/form";
import { holdsSecrets } from "@/lib/schema/secrets";
import { requestOf, type Intent } from "../approvals/request";
import type { Queries } from "../db/database";
import { advanceDraft, type DraftPosition } from "../drafts/advance";
import { findOpenDraft } from "../drafts/log";
import { Problem } from "../problem";
import { specAt } from "../resources/revisions";
import { conceal } from "../secrets/conceal";
import { requestsFor, type Holder } from "./effects";

type Conceal = (spec: JsonObject) => Promise<JsonObject>;

export async function moveResource(
  trx: Queries,
  resource: Holder,
  formId: string,
  form: ResourceForm,
): Promise<void> {
  const { id, name, revision } = resource;
  // Its steps were planned with the old version, and are read back with it.
  if (resource.changeState === "running") {
    const detail = `A change to "${name}" is running. Try again once it has ended.`;
    throw new Problem("busy", detail, {}, { "Retry-After": "5" });
  }
  const hide: Conceal = (spec) => conceal(id, form.root, spec, trx);
  if (holdsSecrets(form.root)) await concealRevisions(trx, id, hide);

  const spec = revision > 0 ? await specAt(trx, id, revision) : undefined;
  const derived = spec && {
    summary: form.summarize(spec),
    labels: JSON.stringify(form.labels(spec)),
    warnings: inspectSpec(form, spec, {}).length,
  };
  await trx
    .updateTable("resources")
    .set({ formId, ...derived })
    .where("id", "=", id)
    .execute();

  const follow = await moveDraft(trx, resource);
  for (const change of await requestsFor(trx, resource)) {
    const { intent, draft, ...rest } = requestOf(change);
    const request = JSON.stringify({
      ...rest,
      intent: await concealIntent(intent, hide),
      draft: draft && follow(draft),
    });
    await trx
      .updateTable("changes")
      .set({ request })
      .where("id", "=", change.id)
      .execute();
  }
}

/** Drafts start from past revisions, and restoring one makes it current. */
async function concealRevisions(
  trx: Queries,
  resourceId: string,
  hide: Conceal,
) {
  const revisions = await trx
    .selectFrom("revisions")
    .select(["revision", "spec"])
    .where("resourceId", "=", resourceId)
    .orderBy("revision")
    .execute();
  let previous: JsonObject = {};
  for (const { revision, spec: text } of revisions) {
    const stored: JsonObject = JSON.parse(text);
    const spec = await hide(stored);
    if (spec !== stored) {
      const patch = JSON.stringify(createMergePatch(previous, spec));
      await trx
        .updateTable("revisions")
        .set({ spec: JSON.stringify(spec), patch })
        .where((eb) => eb.and({ resourceId, revision }))
        .execute();
    }
    previous = spec;
  }
}

/** Gives the way from a position in the old draft to one in the new. */
async function moveDraft(trx: Queries, resource: Holder) {
  const openDraft = () => findOpenDraft(trx, resource.id).executeTakeFirst();
  const old = await openDraft();
  if (old) await advanceDraft(trx, resource);
  const next = await openDraft();
  return (position: DraftPosition): DraftPosition => {
    if (!next || position.id !== old?.id) return position;
    // Edits are not repeated one for one, so only the end can be found again.
    const through = position.through === old.sequence ? next.sequence : 0;
    return { id: next.id, through };
  };
}

async function concealIntent(intent: Intent, hide: Conceal): Promise<Intent> {
  if (intent.type === "delete") return intent;
  if (intent.type === "create")
    return { ...intent, spec: await hide(intent.spec) };

  const edited = applyMergePatch(intent.base, intent.patch);
  const [base, result] = [await hide(intent.base), await hide(edited)];
  if (base === intent.base && result === edited) return intent;
  return { ...intent, base, patch: createMergePatch(base, result) };
}
