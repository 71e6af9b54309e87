import { setTimeout as sleep } from "node:timers/promises";
import { needsConfirmation } from "@/lib/schema/form";
import { audit } from "../audit/record";
import type { Queries } from "../db/database";
import { inWorkspace } from "../events/publish";
import { log } from "../log";
import { notFound, Problem } from "../problem";
import { resourceById, type ResourceRow } from "../resources/resources";
import type { Access } from "../workspaces/access";
import { getChange, insertChange } from "./changes";
import { earlierOutcome } from "./idempotency";
import { acquireLease } from "./lease";
import { runPendingChange } from "./run";
import type { Plan } from "./schemas";
import {
  PATIENCE,
  type Outcome,
  type Planned,
  type Submission,
} from "./submission";

interface Proposal {
  /** Called under the resource's lease, so that the plan stays true. */
  plan(): Promise<Planned>;
  /** Writes that must succeed for the change to begin. */
  alongside?(trx: Queries): Promise<void>;
}

/** The one way in which anything is written to a provider. */
export async function submit(
  access: Access,
  resource: { id: string; name: string },
  submission: Submission,
  proposal: Proposal,
): Promise<Outcome> {
  if (submission.dryRun) {
    return { type: "planned", plan: (await proposal.plan()).plan };
  }

  const earlier = await earlierOutcome(access, submission);
  if (earlier) return earlier;
  try {
    return await begin(access, resource, submission, proposal);
  } catch (error) {
    // A twin of this request may have just taken the name or the key.
    const twin = await earlierOutcome(access, submission);
    if (twin) return twin;
    throw error;
  }
}

async function begin(
  access: Access,
  { id: resourceId, name }: { id: string; name: string },
  submission: Submission,
  proposal: Proposal,
): Promise<Outcome> {
  const deadline = Date.now() + (submission.wait ?? PATIENCE);
  const lease = await acquireLease(resourceId, PATIENCE);
  if (!lease) {
    const detail =
      "Another change to this resource is still running. Try again shortly.";
    throw new Problem("busy", detail, {}, { "Retry-After": "5" });
  }

  let changeId: string | undefined;
  try {
    await runPendingChange(resourceId, lease);
    const twin = await earlierOutcome(access, submission);
    if (twin) return twin;

    const planned = await proposal.plan();
    checkConsent(name, planned.plan, submission);
    if (planned.idle && !submission.idempotency && !submission.draft) {
      return { type: "unchanged", resourceId };
    }
    changeId = await inWorkspace(access.workspaceId, async (trx) => {
      await lease.renew(trx);
      await proposal.alongside?.(trx);
      const change = await insertChange(
        trx,
        access,
        resourceId,
        planned,
        submission,
      );
      const details = { change, type: planned.action, note: submission.note };
      await audit(trx, access, {
        action: "change.requested",
        subject: name,
        details,
      });
      return change;
    });
  } finally {
    if (changeId === undefined) await lease.release();
  }

  // The run outlives the request. If it breaks off, it is resumed later.
  const run = runPendingChange(resourceId, lease)
    .finally(lease.release)
    .catch((err) =>
      log().error({ err, change: changeId }, "A change broke off"),
    );
  const timer = new AbortController();
  await Promise.race([
    run,
    sleep(Math.max(0, deadline - Date.now()), undefined, timer),
  ]);
  timer.abort();
  return {
    type: "submitted",
    resourceId,
    change: await getChange(access, changeId),
  };
}

function checkConsent(name: string, plan: Plan, submission: Submission) {
  if (submission.plan !== undefined && submission.plan !== plan.fingerprint) {
    const detail =
      "Live state has changed since this plan was reviewed. Review it again.";
    throw new Problem("plan-changed", detail, { plan });
  }
  if (plan.destructive && submission.confirm !== name) {
    const losses = plan.consequences
      .filter(needsConfirmation)
      .slice(0, 3)
      .map(({ message }) => message);
    const detail = `${losses.join(" ")} To go ahead, add ?confirm=${name}.`;
    throw new Problem("confirmation-required", detail, { plan });
  }
}

/** The resource as it is now, if it still is what the caller asked for. */
export async function checkPrecondition(
  { id }: ResourceRow,
  { ifMatch }: Submission,
): Promise<ResourceRow> {
  const latest = await resourceById(id);
  if (latest.removedAt) throw notFound("resource", latest.name);

  const tags = ifMatch
    ?.split(",")
    .map((tag) => tag.trim().replace(/^(W\/)?"|"$/g, ""));
  if (tags && !tags.includes("*") && !tags.includes(String(latest.revision))) {
    const detail = `The resource is now at revision ${latest.revision}. Read it again, then retry.`;
    throw new Problem("stale", detail);
  }
  return latest;
}
