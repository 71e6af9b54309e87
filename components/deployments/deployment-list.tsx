import { Rocket } from "lucide-react";
import type { DeploymentSummary } from "@/lib/server/deployments/schemas";
import { pagePath } from "../paths";
import { Badge } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { LinkList, LinkRow } from "../ui/link-list";
import { Time } from "../ui/time";
import { StateBadge } from "./state-badge";

export function DeploymentList({
  workspace,
  label,
  deployments,
  mayContinue,
}: {
  workspace: string;
  label: string;
  deployments: DeploymentSummary[];
  mayContinue?: boolean;
}) {
  return (
    <LinkList label={label}>
      {deployments.map(({ name, state, environment, ...rest }) => (
        <LinkRow
          key={name}
          href={pagePath(workspace, "deployments", name)}
          icon={<Rocket />}
          title={name}
          detail={`${rest.blueprintTitle}, on ${rest.connection}`}
        >
          {state === "draft" && mayContinue && (
            <ButtonLink
              href={pagePath(workspace, "deployments", name, "wizard")}
              prefetch={false}
              aria-label={`Continue ${name}`}
              className="relative text-ink"
            >
              Continue
            </ButtonLink>
          )}
          {environment && <Badge>{environment}</Badge>}
          <StateBadge state={state} />
          <span className="sm:w-24 sm:text-right">
            <Time value={rest.updatedAt} />
          </span>
        </LinkRow>
      ))}
    </LinkList>
  );
}
