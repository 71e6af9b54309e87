import { Rocket, Trash2 } from "lucide-react";
import type { Run } from "@/lib/server/deployments/schemas";
import { pagePath } from "../paths";
import { LinkList, LinkRow } from "../ui/link-list";
import { plainText } from "../ui/sentence";
import { Time } from "../ui/time";
import { StateBadge } from "./state-badge";

type Summary = Omit<Run, "plan" | "tasks">;

export const runTitle = ({ action, id }: Summary) =>
  `${action === "teardown" ? "Teardown" : "Run"} ${id.slice(-7)}`;

export function RunBadge({ run: { action, state } }: { run: Summary }) {
  const gone = action === "teardown" && state === "succeeded";
  return <StateBadge state={gone ? "torn-down" : state} />;
}

export function EarlierRuns({
  workspace,
  name,
  runs,
}: {
  workspace: string;
  name: string;
  runs: Summary[];
}) {
  if (runs.length === 0) return null;
  return (
    <section className="space-y-2 pt-2">
      <h2 className="font-semibold">Earlier runs</h2>
      <LinkList label="Earlier runs">
        {runs.map((run) => (
          <LinkRow
            key={run.id}
            href={pagePath(workspace, "deployments", name, "runs", run.id)}
            icon={run.action === "teardown" ? <Trash2 /> : <Rocket />}
            title={runTitle(run)}
            detail={plainText(run.failure ?? "")}
          >
            <RunBadge run={run} />
            <span className="sm:w-24 sm:text-right">
              <Time value={run.createdAt} />
            </span>
          </LinkRow>
        ))}
      </LinkList>
    </section>
  );
}
