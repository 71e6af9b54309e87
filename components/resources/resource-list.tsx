import { Box } from "lucide-react";
import type { Kind } from "@/lib/server/forms/kinds";
import type { ResourceSummary } from "@/lib/server/resources/resources";
import { pagePath } from "../paths";
import { Badge } from "../ui/badge";
import { LinkList, LinkRow } from "../ui/link-list";
import { Time } from "../ui/time";
import { StatusBadges } from "./status-badges";

export function ResourceList({
  workspace,
  resources,
  kinds,
}: {
  workspace: string;
  resources: ResourceSummary[];
  kinds: Kind[];
}) {
  return (
    <LinkList label="Resources">
      {resources.map(
        ({ name, kind, connection, summary, status, updatedAt }) => (
          <LinkRow
            key={name}
            href={pagePath(workspace, "resources", name)}
            icon={<Box />}
            title={name}
            detail={`${kinds.find((other) => other.kind === kind)?.title ?? kind} · ${summary}`}
          >
            <StatusBadges status={status} />
            <Badge>{connection}</Badge>
            <span className="sm:w-24 sm:text-right">
              <Time value={updatedAt} />
            </span>
          </LinkRow>
        ),
      )}
    </LinkList>
  );
}
