import { audit } from "../audit/record";
import { findUser } from "../auth/users";
import { getChange, startChange } from "../changes/changes";
import { checkConsent } from "../changes/consent";
import type { Change, Plan } from "../changes/schemas";
import type { Planned, Submission } from "../changes/submission";
import { takeTurn } from "../changes/turn";
import { db, type Queries } from "../db/database";
import { timestamp } from "../db/values";
import { inWorkspace } from "../events/publish";
import { confirmForm } from "../forms/form-of";
import { guardLabels } from "../members/labels";
import { roleOf } from "../members/membership";
import { mayEdit, requireEdit } from "../members/rights";
import { Problem } from "../problem";
import { resourceById, type ResourceRow } from "../resources/resources";
import { enterWorkspace, type Access } from "../workspaces/access";
import { getAwaiting } from "./decide";
import { planAgain, requestOf } from "./request";
import { approvalsNeeded } from "./rules";
import { closeChange, type AwaitingChange } from "./withdraw";

/** Approves a change's plan as it is now. The last approval needed applies it. */
export async function approveChange(
  access: Access,
  id: string,
  consent: Pick<Submission, "plan" | "confirm" | "wait">,
): Promise<Change> {
  const { resourceId } = await getAwaiting(db(), access, id);
  await takeTurn(resourceId, consent.wait, async (lease) => {
    const change = await getAwaiting(db(), access, id);
    const resource = await resourceById(resourceId);
    const reviewed: Plan = JSON.parse(change.plan);
    requireEdit(access, resource);
    if (reviewed.authors.includes(access.user.email)) {
      throw new Problem(
        "forbidden",
        "You are an author of this change, so someone else must approve it.",
      );
    }

    const { confirmed, draft } = requestOf(change);
    const planned = await replan(access, resource, change);
    const { plan } = planned;
    checkConsent(resource.name, plan, {
      plan: consent.plan ?? reviewed.fingerprint,
      confirm: confirmed ? resource.name : consent.confirm,
    });

    const others = await countOtherApprovals(access, resource, id, plan);
    await inWorkspace(access.workspaceId, async (trx) => {
      await lease.renew(trx);
      // It may have been rejected while the provider was being read.
      await getAwaiting(trx, access, id);
      await confirmForm(trx, resource);
      await recordApproval(trx, access, change, plan);
      if (others + 1 >= plan.approvalsNeeded)
        await startChange(trx, id, resourceId, { ...planned, draft });
    });
  });
  return getChange(access, id);
}

/** A new plan takes in outside edits, which may be to labels that grants name. */
async function planWithinRights(
  approver: Access,
  resource: ResourceRow,
  change: AwaitingChange,
) {
  const planned = await planAgain(resource, requestOf(change).intent);
  const authorRole = await roleOf(db(), approver.workspaceId, change.authorId);
  if (authorRole !== "owner")
    await guardLabels(approver, resource, planned.spec);
  return planned;
}

/** Plans it against live state, and stores the result for approvers to read. */
async function replan(
  access: Access,
  resource: ResourceRow,
  change: AwaitingChange,
): Promise<Planned> {
  const { workspaceId } = access;
  const { authors, fingerprint }: Plan = JSON.parse(change.plan);
  const whileAwaiting = (write: (trx: Queries) => Promise<unknown>) =>
    inWorkspace(workspaceId, (trx) =>
      getAwaiting(trx, access, change.id).then(() => write(trx)),
    );

  const planned = await planWithinRights(access, resource, change).catch(
    async (error) => {
      // A provider that is down may be back later, and an owner may approve
      // what this approver may not. A conflict will not go away.
      if (!(error instanceof Problem) || error.code === "forbidden")
        throw error;
      const message =
        "It no longer fits live state, so its author must review and submit it again.";
      const failure = {
        code: "conflict" as const,
        message,
        errors: error.body.errors,
      };
      await whileAwaiting((trx) =>
        closeChange(trx, { workspaceId }, change, { state: "failed", failure }),
      );
      throw new Problem("conflict", message, { errors: failure.errors });
    },
  );

  const needed = Math.max(1, await approvalsNeeded(access, resource, planned));
  const plan = { ...planned.plan, authors, approvalsNeeded: needed };
  await whileAwaiting(async (trx) => {
    await trx
      .updateTable("changes")
      .set({ plan: JSON.stringify(plan) })
      .where("id", "=", change.id)
      .execute();
    if (plan.fingerprint === fingerprint) return;
    const details = { change: change.id };
    await audit(
      trx,
      { workspaceId },
      { action: "change.replanned", subject: resource.name, details },
    );
  });
  return { ...planned, plan };
}

/** Those of this very plan, by people who may still edit the resource. */
async function countOtherApprovals(
  { user, workspace }: Access,
  resource: ResourceRow,
  changeId: string,
  { fingerprint }: Plan,
) {
  const approvals = await db()
    .selectFrom("approvals")
    .innerJoin("members", "members.userId", "approvals.userId")
    .select("approvals.userId")
    .where("members.workspaceId", "=", resource.workspaceId)
    .where("changeId", "=", changeId)
    .where("fingerprint", "=", fingerprint)
    .where("approvals.userId", "<>", user.id)
    .execute();

  let count = 0;
  for (const { userId } of approvals) {
    const approver = await findUser(userId);
    if (
      approver &&
      mayEdit(await enterWorkspace(approver, workspace.name), resource)
    )
      count++;
  }
  return count;
}

async function recordApproval(
  trx: Queries,
  access: Access,
  { id, name }: AwaitingChange,
  { fingerprint }: Plan,
) {
  const approval = { fingerprint, createdAt: timestamp() };
  await trx
    .insertInto("approvals")
    .values({ changeId: id, userId: access.user.id, ...approval })
    .onConflict((conflict) =>
      conflict.columns(["changeId", "userId"]).doUpdateSet(approval),
    )
    .execute();
  const details = { change: id, plan: fingerprint };
  await audit(trx, access, {
    action: "change.approved",
    subject: name,
    details,
  });
}
