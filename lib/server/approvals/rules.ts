import type { ApprovalRule } from "@/forms/account/approvals";
import { needsConfirmation } from "@/lib/schema/form";
import { audit } from "../audit/record";
import type { Planned } from "../changes/submission";
import { db } from "../db/database";
import { inWorkspace } from "../events/publish";
import type { Access } from "../workspaces/access";

/** A resource, or without one the whole workspace. */
type Scope = { id: string; name: string } | undefined;

const NO_RULE: ApprovalRule = { approvals: 0, scope: "all" };

export async function getRule(
  { workspaceId }: Access,
  resource?: Scope,
): Promise<ApprovalRule> {
  const row = await db()
    .selectFrom(resource ? "resources" : "workspaces")
    .select("approvalRule")
    .where("id", "=", resource?.id ?? workspaceId)
    .executeTakeFirst();
  return { ...NO_RULE, ...JSON.parse(row?.approvalRule ?? "{}") };
}

export function setRule(
  access: Access,
  resource: Scope,
  { approvals, scope = "all" }: ApprovalRule,
): Promise<ApprovalRule> {
  const rule = { approvals, scope };
  return inWorkspace(access.workspaceId, async (trx) => {
    await trx
      .updateTable(resource ? "resources" : "workspaces")
      .set({ approvalRule: JSON.stringify(rule) })
      .where("id", "=", resource?.id ?? access.workspaceId)
      .execute();
    const subject = (resource ?? access.workspace).name;
    await audit(trx, access, {
      action: "approval-rule.changed",
      subject,
      details: rule,
    });
    return rule;
  });
}

/** The stricter of the workspace's rule and the resource's own. */
export async function approvalsNeeded(
  access: Access,
  resource: Scope,
  { action, plan }: Planned,
): Promise<number> {
  const risky = plan.consequences.some(
    (item) => needsConfirmation(item) || item.effect === "widens",
  );
  const needs = ({ approvals, scope }: ApprovalRule, applies: boolean) =>
    scope === "all" || applies ? approvals : 0;
  return Math.max(
    needs(await getRule(access), risky),
    // Removing a resource and adopting it again would shed its own rule.
    needs(await getRule(access, resource), risky || action === "delete"),
  );
}
