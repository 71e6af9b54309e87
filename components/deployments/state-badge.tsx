import type { DeploymentSummary } from "@/lib/server/deployments/schemas";
import { Badge } from "../ui/badge";

const STATES = {
  draft: <Badge>Draft</Badge>,
  "awaiting-approval": <Badge tone="accent">Awaiting approval</Badge>,
  rejected: <Badge>Not approved</Badge>,
  running: <Badge tone="accent">Running</Badge>,
  succeeded: <Badge tone="good">Deployed</Badge>,
  failed: <Badge tone="error">Failed</Badge>,
  "rolled-back": <Badge tone="warning">Rolled back</Badge>,
  "torn-down": <Badge>Torn down</Badge>,
};

export function StateBadge({ state }: Pick<DeploymentSummary, "state">) {
  return STATES[state];
}
