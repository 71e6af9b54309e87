"use client";

import type { Change } from "@/lib/server/changes/schemas";
import { PlanDetails } from "../review/plan-details";
import { ChangeProgress, useChange } from "./change-progress";

export function ChangeDetails({
  workspace,
  change,
}: {
  workspace: string;
  change: Change;
}) {
  return (
    <div className="space-y-4">
      <ChangeProgress query={useChange(workspace, change.id, change)} />
      <PlanDetails plan={change.plan} />
    </div>
  );
}
