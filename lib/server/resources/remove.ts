import { earlierOutcome } from "../changes/idempotency";
import { planDeletion } from "../changes/plan";
import type { Outcome, Submission } from "../changes/submission";
import { checkPrecondition, submit } from "../changes/submit";
import type { Access } from "../workspaces/access";
import { getResourceRow } from "./resources";
import { targetOf } from "./target";

/** Stops managing a resource. Only with `destroy` is the provider touched. */
export async function removeResource(
  access: Access,
  name: string,
  { destroy }: { destroy: boolean },
  submission: Submission,
): Promise<Outcome> {
  const earlier = await earlierOutcome(access, submission);
  if (earlier) return earlier;

  const resource = await getResourceRow(access, name);
  return submit(access, resource, submission, {
    intent: { type: "delete", destroy },
    async plan() {
      const latest = await checkPrecondition(resource, submission);
      return planDeletion(await targetOf(latest), { destroy });
    },
  });
}
