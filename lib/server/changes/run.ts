import type { Step } from "@/lib/providers/provider";
import { withdrawChangesTo } from "../approvals/withdraw";
import { audit, type AuditEntry } from "../audit/record";
import { db, type Queries } from "../db/database";
import type { Tables } from "../db/tables";
import { timestamp } from "../db/values";
import { inWorkspace } from "../events/publish";
import { log } from "../log";
import {
  markRemoved,
  recordRemoteId,
  recordRevision,
} from "../resources/record";
import { resourceById, type ResourceRow } from "../resources/resources";
import { targetOf } from "../resources/target";
import { amended } from "./amend";
import { openJournal } from "./journal";
import { acquireLease, type Lease } from "./lease";
import { createsResource } from "./place";
import type { Failure, Plan } from "./schemas";
import { performStep } from "./step";
import { failureOfStep, toFailure } from "./step-failure";
import type { Work } from "./submission";
import { mayStand, undoSteps } from "./undo";

type ChangeRow = Tables["changes"];

/**
 * Brings the resource's running change, if it has one, to its end. A new change
 * and one that a crash interrupted take the same path, led by the journal.
 */
export async function runPendingChange(resourceId: string, lease: Lease) {
  const change = await db()
    .selectFrom("changes")
    .selectAll()
    .where("state", "=", "running")
    .where("resourceId", "=", resourceId)
    .executeTakeFirst();
  if (!change) return;

  let work: Work = JSON.parse(change.work ?? "");
  const resource = await resourceById(resourceId);
  const creation = work.steps.find(createsResource);
  const target = await targetOf(resource, creation && work.spec);
  const journal = await openJournal(change.id, lease);
  const entries = work.steps.map((_, position) => journal(position));
  const guarded = (write: (trx: Queries) => Promise<unknown>) =>
    inWorkspace(change.workspaceId, async (trx) => {
      await lease.renew(trx);
      await write(trx);
    });

  let failure: Failure | null = JSON.parse(change.failure ?? "null");
  if (!failure) {
    let position = 0;
    const amend = async (step: Step) => {
      work = amended(target.form.root.shape, work, position, step);
      const columns = { work: JSON.stringify(work) };
      await guarded((trx) => update(trx, change, columns));
    };
    try {
      for (let step; (step = work.steps[position]); position++) {
        await performStep(target, step, journal(position), amend);
      }
      const remoteId = creation ? await target.identify() : resource.remoteId;
      return await guarded(async (trx) => {
        if (remoteId !== resource.remoteId)
          await recordRemoteId(trx, resource.id, remoteId);
        await succeed(trx, change, resource, work);
      });
    } catch (error) {
      const step = work.steps[position];
      failure = step ? failureOfStep(error, step, work.spec) : toFailure(error);
    }
    // Without the database or the lease, this throws and the journal is resumed.
    const columns = { failure: JSON.stringify(failure) };
    await guarded((trx) => update(trx, change, columns));
  }

  const stopped = entries.find(({ state }) => state !== "done");
  if (stopped?.state === "pending") await stopped.record("failed");
  await undoSteps(target, work.steps, journal, failure);
  const clean = !entries.some(mayStand);
  const { message } = failure;
  await guarded((trx) => fail(trx, change, resource, { clean, message }));
}

function update(trx: Queries, { id }: ChangeRow, columns: Partial<ChangeRow>) {
  return trx.updateTable("changes").set(columns).where("id", "=", id).execute();
}

async function succeed(
  trx: Queries,
  change: ChangeRow,
  resource: ResourceRow,
  { spec, draft }: Work,
) {
  const { id: changeId, authorId, note } = change;
  const plan: Plan = JSON.parse(change.plan);
  const details = {
    changeId,
    authorId,
    note,
    draft,
    warnings: plan.warnings.length,
  };
  const revision = spec
    ? await recordRevision(trx, resource, { spec, ...details })
    : null;
  if (!spec) {
    await markRemoved(trx, resource.id);
    await withdrawChangesTo(trx, resource.workspaceId, resource.id);
  }
  await update(trx, change, { ...ended("applied"), revision });
  await report(trx, change, {
    action: "change.applied",
    subject: resource.name,
    details: { revision },
  });
}

async function fail(
  trx: Queries,
  change: ChangeRow,
  resource: ResourceRow,
  { clean, message }: { clean: boolean; message: string },
) {
  if (change.action === "create") await markRemoved(trx, change.resourceId);
  // When nothing stands, a retry with the same key is a fresh attempt.
  const idempotencyKey = clean ? null : change.idempotencyKey;
  await update(trx, change, { ...ended("failed"), idempotencyKey });
  await report(trx, change, {
    action: "change.failed",
    subject: resource.name,
    details: { message, undone: clean },
  });
}

function report(trx: Queries, change: ChangeRow, entry: AuditEntry) {
  const { id, workspaceId, authorId, action } = change;
  const details = { change: id, type: action, ...entry.details };
  return audit(
    trx,
    { workspaceId, user: { id: authorId } },
    { ...entry, details },
  );
}

function ended(state: "applied" | "failed") {
  return { state, work: null, finishedAt: timestamp() };
}

/** Takes over the changes whose process died, once their leases have lapsed. */
export async function resumeInterruptedChanges(): Promise<void> {
  const running = await db()
    .selectFrom("changes")
    .select(["id", "resourceId"])
    .where("state", "=", "running")
    .execute();

  await Promise.all(
    running.map(async ({ id, resourceId }) => {
      const lease = await acquireLease(resourceId);
      if (!lease) return;
      log().info({ change: id }, "Resuming an interrupted change");
      await runPendingChange(resourceId, lease).finally(lease.release);
    }),
  );
}
