import type { Run } from "@/lib/server/deployments/schemas";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";
import type { Tone } from "../ui/tone";

function verdictOf(run: Run): { tone: Tone; title: string; text?: string } {
  const teardown = run.action === "teardown";
  const noun = teardown ? "teardown" : "run";
  switch (run.state) {
    case "awaiting-approval":
      return {
        tone: "accent",
        title: `This ${noun} awaits approval: ${run.approvers.length} of ${run.plan.approvalsNeeded}`,
        text: "None of it has run. The last approval starts it, if the plan below is still the same.",
      };
    case "rejected":
      return {
        tone: "neutral",
        title: `This ${noun} was not approved, and changed nothing`,
      };
    case "running": {
      const forward = teardown ? "Tearing down…" : "Deploying…";
      return {
        tone: "accent",
        title: run.rollingBack ? "Rolling back…" : forward,
        text: "It goes on if you leave this page.",
      };
    }
    case "failed":
      return {
        tone: "error",
        title: `The ${run.rollingBack ? "rollback" : noun} stopped before its end`,
      };
    case "rolled-back":
      return {
        tone: "warning",
        title: "The run failed, and was rolled back",
        text: "What it made or changed has been taken back.",
      };
    case "succeeded":
      return teardown
        ? {
            tone: "neutral",
            title: "The teardown is complete",
            text: "Its answers are kept, so it can be deployed again.",
          }
        : { tone: "good", title: "The deployment is complete" };
  }
}

export function RunVerdict({ run }: { run: Run }) {
  const { tone, title, text } = verdictOf(run);
  return (
    <div role="status">
      <Notice tone={tone} title={title}>
        {(run.failure ?? text) && (
          <div className="space-y-1">
            {run.failure && (
              <p>
                <Sentence>{run.failure}</Sentence>
              </p>
            )}
            {text && <p>{text}</p>}
          </div>
        )}
      </Notice>
    </div>
  );
}
