import { isPending } from "@/lib/blueprints/scope";
import type { JsonObject } from "@/lib/patch/json";
import { fromPointer, getAt } from "@/lib/patch/path";
import { getRule } from "../approvals/rules";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { explained } from "./explain";
import type { Proposal } from "./proposal";
import type { PlannedResource } from "./schemas";

export type Rehearsal = Pick<PlannedResource, "action" | "plan" | "problems"> &
  Pick<Proposal, "resource">;

/** A fault of one resource is part of the plan, so that the rest still shows. */
export async function rehearse(
  action: Proposal["action"],
  make: () => Promise<Proposal>,
): Promise<Rehearsal> {
  let proposal: Proposal | undefined;
  const result = (plan: Rehearsal["plan"], problems: string[] = []) => ({
    action: proposal?.action ?? action,
    resource: proposal?.resource,
    plan,
    problems,
  });
  try {
    proposal = await make();
    if (proposal.action === "none") return result(null);
    const outcome = await proposal.submit({ dryRun: true });
    return result(outcome.type === "planned" ? outcome.plan : null);
  } catch (error) {
    const tooEarly = isOnlyPending(error, proposal?.result ?? proposal?.spec);
    return result(null, tooEarly ? [] : explained(error));
  }
}

function isOnlyPending(error: unknown, spec: JsonObject = {}): boolean {
  if (!(error instanceof Problem) || error.code !== "invalid") return false;
  const { errors = [] } = error.body;
  return (
    errors.length > 0 &&
    errors.every(({ pointer }) => {
      const value = getAt(spec, fromPointer(pointer));
      return typeof value === "string" && isPending(value);
    })
  );
}

/** What cannot be planned yet might be risky, so any rule covers it. */
export async function approvalsFor(access: Access, rehearsals: Rehearsal[]) {
  let most = 0;
  for (const { action, plan, resource } of rehearsals) {
    if (action === "none") continue;
    const needs = plan
      ? [plan.approvalsNeeded]
      : [await getRule(access), await getRule(access, resource)].map(
          ({ approvals }) => approvals,
        );
    most = Math.max(most, ...needs);
  }
  return most;
}
