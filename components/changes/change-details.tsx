"use client";

import type { Change } from "@/lib/server/changes/schemas";
import { ApprovalPanel } from "../approvals/approval-panel";
import {
  CommentsProvider,
  Discussion,
  FieldComments,
} from "../approvals/comments";
import { apiPath } from "../paths";
import { Impact } from "../review/impact";
import { PlanDetails } from "../review/plan-details";
import { ChangeProgress, useChange } from "./change-progress";

export function ChangeDetails({
  workspace,
  change: initial,
  ...viewer
}: {
  workspace: string;
  change: Change;
  me: string;
  mayDecide: boolean;
}) {
  const query = useChange(workspace, initial.id, initial);
  const change = query.data ?? initial;
  const path = apiPath(workspace, "changes", change.id);
  return (
    <CommentsProvider path={`${path}/comments`}>
      <div className="space-y-4">
        <ChangeProgress query={query} />
        <PlanDetails
          plan={change.plan}
          DifferenceFooter={FieldComments}
          impact={
            change.state === "awaiting-approval" &&
            change.plan.measurable && (
              <Impact
                key={change.plan.fingerprint}
                of={path}
                plan={change.plan}
                onReplan={query.refetch}
              />
            )
          }
        />
        {change.plan.approvalsNeeded > 0 && (
          <ApprovalPanel
            {...viewer}
            change={change}
            path={path}
            onDecided={query.refetch}
          />
        )}
        <Discussion plan={change.plan} />
      </div>
    </CommentsProvider>
  );
}
