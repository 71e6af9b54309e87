import { count } from "@/lib/schema/messages";
import type { ResourceSummary } from "@/lib/server/resources/resources";
import { Badge } from "../ui/badge";

type Status = ResourceSummary["status"];

const DRIFT = {
  drifted: "Drifted",
  missing: "Missing",
  unreadable: "Unreadable",
};

export function ChangeBadge({ state }: Pick<Status, "state">) {
  if (state === "applying") return <Badge tone="accent">Applying</Badge>;
  return state === "failed" && <Badge tone="error">Last change failed</Badge>;
}

export function StatusBadges({ status }: { status: Status }) {
  const { state, drift, warnings, draft } = status;
  return (
    <>
      <ChangeBadge state={state} />
      {drift !== "none" && <Badge tone="warning">{DRIFT[drift]}</Badge>}
      {warnings > 0 && (
        <Badge tone="warning">{count(warnings, "warning")}</Badge>
      )}
      {status.awaiting && <Badge tone="accent">Awaiting approval</Badge>}
      {draft && <Badge tone="accent">Draft</Badge>}
    </>
  );
}
