import { withdrawEarlierRequests, type Intent } from "../approvals/request";
import { approvalsNeeded } from "../approvals/rules";
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import { authorsIfRepeated, authorsOf } from "../drafts/drafts";
import { inWorkspace } from "../events/publish";
import { confirmForm } from "../forms/form-of";
import { guardLabels } from "../members/labels";
import { confirmRole } from "../members/membership";
import { matchesTag } from "../if-match";
import { notFound, Problem } from "../problem";
import { resourceById, type ResourceRow } from "../resources/resources";
import type { Access } from "../workspaces/access";
import { getChange, insertChange, startChange } from "./changes";
import { checkConsent } from "./consent";
import { earlierOutcome } from "./idempotency";
import type { Lease } from "./lease";
import type { Outcome, Planned, Submission } from "./submission";
import { takeTurn } from "./turn";

interface Proposal {
  /** Called under the resource's lease, so that the plan stays true. */
  plan(): Promise<Planned>;
  /** Absent if it changes nothing that could need approval, as in adopting. */
  intent?: Intent;
  /** Writes that must succeed for the change to begin. */
  alongside?(trx: Queries): Promise<void>;
}

type Subject = Pick<ResourceRow, "id" | "name" | "kind" | "formId">;

/** The one way in which anything is written to a provider. */
export async function submit(
  access: Access,
  resource: Subject,
  submission: Submission,
  proposal: Proposal,
): Promise<Outcome> {
  if (submission.dryRun) {
    const { plan } = await planFor(access, resource, submission, proposal);
    return { type: "planned", plan };
  }

  const earlier = await earlierOutcome(access, submission);
  if (earlier) return earlier;
  const resourceId = resource.id;
  try {
    const begun = await takeTurn(
      resourceId,
      submission.wait,
      async (lease) =>
        (await earlierOutcome(access, submission)) ??
        begin(access, resource, submission, proposal, lease),
    );
    if (typeof begun !== "string") return begun;
    return {
      type: "submitted",
      resourceId,
      change: await getChange(access, begun),
    };
  } catch (error) {
    // A twin of this request may have just taken the name or the key.
    const twin = await earlierOutcome(access, submission);
    if (twin) return twin;
    throw error;
  }
}

/** The plan, with who made it and how many others must approve it. */
async function planFor(
  access: Access,
  resource: Subject,
  { draft, vouch }: Submission,
  proposal: Proposal,
): Promise<Planned> {
  const planned = await proposal.plan();
  await guardLabels(access, resource, planned.spec);
  const governed = proposal.intent && !planned.idle;
  const ruled = governed ? await approvalsNeeded(access, resource, planned) : 0;
  await vouch?.(planned, ruled);
  const needed = vouch ? 0 : ruled;

  let editors: string[] = [];
  if (draft) {
    editors = await authorsOf(db(), resource.id, draft);
  } else if (needed > 0 && planned.action === "update") {
    // A draft's patch can be sent without naming it, as with the review's curl.
    const row = await resourceById(resource.id);
    editors = await authorsIfRepeated(row, planned.plan.differences);
  }
  const plan = {
    ...planned.plan,
    authors: [...new Set([...editors, access.user.email])],
    approvalsNeeded: needed,
  };
  return { ...planned, plan, draft };
}

/** Returns the new change's ID, unless there is nothing to change. */
async function begin(
  access: Access,
  resource: Subject,
  submission: Submission,
  proposal: Proposal,
  lease: Lease,
): Promise<string | Outcome> {
  const { id: resourceId, name } = resource;
  const { draft, idempotency, note } = submission;
  const planned = await planFor(access, resource, submission, proposal);
  const { approvalsNeeded } = planned.plan;
  checkConsent(name, planned.plan, submission);
  if (planned.idle && !idempotency && !draft)
    return { type: "unchanged", resourceId };

  return inWorkspace(access.workspaceId, async (trx) => {
    await lease.renew(trx);
    await confirmRole(trx, access);
    await proposal.alongside?.(trx);
    await confirmForm(trx, resource);
    if (draft)
      await withdrawEarlierRequests(trx, access.workspaceId, resourceId, draft);

    const { intent } = proposal;
    // A plan that destroys data has just been confirmed. No other has.
    const confirmed = planned.plan.destructive;
    const request =
      intent && approvalsNeeded > 0 ? { intent, draft, confirmed } : undefined;
    const change = await insertChange(trx, access, resourceId, planned, {
      ...submission,
      request,
    });
    if (!request) await startChange(trx, change, resourceId, planned);

    const details = { change, type: planned.action, note, approvalsNeeded };
    await audit(trx, access, {
      action: "change.requested",
      subject: name,
      details,
    });
    return change;
  });
}

/** The resource as it is now, if it still is what the caller asked for. */
export async function checkPrecondition(
  { id }: ResourceRow,
  { ifMatch }: Submission,
): Promise<ResourceRow> {
  const latest = await resourceById(id);
  if (latest.removedAt) throw notFound("resource", latest.name);

  if (!matchesTag(ifMatch, latest.revision)) {
    const detail = `The resource is now at revision ${latest.revision}. Read it again, then retry.`;
    throw new Problem("stale", detail);
  }
  return latest;
}
