import { GitPullRequestArrow } from "lucide-react";
import type { ChangeSummary } from "@/lib/server/changes/schemas";
import { pagePath } from "../paths";
import { Badge } from "../ui/badge";
import { LinkList, LinkRow } from "../ui/link-list";
import { Time } from "../ui/time";

const VERBS = { create: "Add", update: "Edit", delete: "Remove" };

const STATES = {
  "awaiting-approval": <Badge tone="accent">Awaiting approval</Badge>,
  rejected: <Badge>Rejected</Badge>,
  withdrawn: <Badge>Withdrawn</Badge>,
  running: <Badge tone="accent">Applying</Badge>,
  applied: <Badge tone="good">Applied</Badge>,
  failed: <Badge tone="error">Failed</Badge>,
};

export const changeTitle = ({ action, resource }: ChangeSummary) =>
  `${VERBS[action]} ${resource}`;

export function ChangeList({
  workspace,
  label,
  changes,
}: {
  label: string;
  workspace: string;
  changes: ChangeSummary[];
}) {
  return (
    <LinkList label={label}>
      {changes.map((change) => (
        <LinkRow
          key={change.id}
          href={pagePath(workspace, "changes", change.id)}
          icon={<GitPullRequestArrow />}
          title={changeTitle(change)}
          detail={[change.author, change.note].filter(Boolean).join(" · ")}
        >
          {STATES[change.state]}
          <span className="sm:w-24 sm:text-right">
            <Time value={change.createdAt} />
          </span>
        </LinkRow>
      ))}
    </LinkList>
  );
}
