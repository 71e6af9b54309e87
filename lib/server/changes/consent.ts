import { needsConfirmation } from "@/lib/schema/form";
import { Problem } from "../problem";
import type { Plan } from "./schemas";
import type { Submission } from "./submission";

/** Refuses a plan that is not the one reviewed, or destroys data unconfirmed. */
export function checkConsent(name: string, plan: Plan, submission: Submission) {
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
