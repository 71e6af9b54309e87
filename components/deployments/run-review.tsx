import { count, listed } from "@/lib/schema/messages";
import type { RunPlan } from "@/lib/server/deployments/schemas";
import { Notice } from "../ui/notice";
import { Panel } from "../ui/page";
import { Sentence } from "../ui/sentence";
import { CheckLine } from "./check-line";
import { DependencyGraph } from "./dependency-graph";
import { FileList } from "./file-list";
import { masked } from "./masked";
import { PlannedResourceItem } from "./planned-resource";

const PHRASES = {
  create: "to create",
  update: "to change",
  delete: "to delete",
  none: "to leave unchanged",
};

function tally({ resources }: RunPlan): string {
  const parts = Object.entries(PHRASES).flatMap(([action, phrase]) => {
    const { length } = resources.filter((one) => one.action === action);
    return length > 0 ? `${length} ${phrase}` : [];
  });
  return parts.length > 0
    ? `${listed(parts)}.`
    : "None is created, changed or deleted.";
}

/** All that a run would do. Whoever shows it adds the way to go ahead. */
export function RunReview({
  workspace,
  plan,
  requested,
}: {
  workspace: string;
  plan: RunPlan;
  /** It was submitted already, so its page tells of its approvals. */
  requested?: boolean;
}) {
  const { components, resources, files, preflight, approvalsNeeded } = plan;
  const failed = preflight.filter(({ ok }) => !ok);
  const passed = preflight.filter(({ ok }) => ok);

  return (
    <div className="space-y-4">
      {failed.length > 0 && (
        <Notice
          tone="error"
          title={`${count(failed.length, "check")} failed, so this cannot run yet`}
        >
          <ul className="space-y-1">
            {failed.map(({ subject, message }) => (
              <li key={subject}>
                <span className="font-medium">{subject}:</span>{" "}
                <Sentence>{message}</Sentence>
              </li>
            ))}
          </ul>
        </Notice>
      )}
      {components.length > 1 && (
        <Panel
          title="Order"
          description="Each component starts once those that point to it are healthy. The others run side by side."
        >
          <DependencyGraph components={components} />
        </Panel>
      )}
      {(resources.length > 0 || files.length === 0) && (
        <Panel title="Resources" description={tally(plan)}>
          <ol className="empty:hidden">
            {resources.map((resource) => (
              <PlannedResourceItem
                key={resource.name}
                {...{ workspace, resource }}
              />
            ))}
          </ol>
        </Panel>
      )}
      {files.length > 0 && (
        <Panel
          title="Files"
          description="Ready to download once the run has ended."
        >
          <FileList
            files={files.map(({ name, text }) => ({
              name,
              text: masked(text),
            }))}
          />
        </Panel>
      )}
      {passed.length > 0 && (
        <Panel title="Preflight checks">
          <ul className="space-y-2">
            {[...failed, ...passed].map(({ subject, ok, message }) => (
              <CheckLine
                key={subject}
                tone={ok ? "good" : "error"}
                subject={subject}
              >
                {message}
              </CheckLine>
            ))}
          </ul>
        </Panel>
      )}
      {!requested && approvalsNeeded > 0 && (
        <Notice
          tone="accent"
          title={`This needs ${count(approvalsNeeded, "approval")}`}
        >
          Nothing runs until it is approved by someone other than{" "}
          {listed(plan.authors)}.
        </Notice>
      )}
      {!requested && approvalsNeeded === 0 && plan.ready && (
        <p className="text-sm text-muted">
          No approval is needed, so it starts at once.
        </p>
      )}
    </div>
  );
}
