import type { ResourceSummary } from "@/lib/server/resources/resources";
import { Badge } from "../ui/badge";

export function StatusBadges({ status }: Pick<ResourceSummary, "status">) {
  return (
    <>
      {status.state === "applying" && <Badge tone="accent">Applying</Badge>}
      {status.state === "failed" && (
        <Badge tone="error">Last change failed</Badge>
      )}
      {status.draft && <Badge tone="accent">Draft</Badge>}
    </>
  );
}
