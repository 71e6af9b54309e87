import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import type { Run } from "@/lib/server/deployments/schemas";
import type { Standing } from "@/lib/server/deployments/standing";
import { listed } from "@/lib/schema/messages";
import { problemOf } from "../api";
import { Avatar } from "../ui/avatar";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { NameConfirmation } from "../ui/name-confirmation";
import { Notice, ProblemNotice } from "../ui/notice";
import { Panel } from "../ui/page";
import { DecisionDialog } from "./decision-dialog";
import { useDeployment } from "./deployment-context";

function obstacle({ plan, approvers }: Run, { me, cannotDecide }: Standing) {
  if (plan.authors.includes(me))
    return "You are an author, so someone else must approve.";
  if (approvers.includes(me)) return "You have approved this plan.";
  return cannotDecide;
}

export function RunApproval({ run }: { run: Run }) {
  const { deployment, standing, post } = useDeployment();
  const { fingerprint, destructive, authors } = run.plan;
  const [typed, setTyped] = useState("");
  const [rejecting, setRejecting] = useState(false);
  // The page updates live, and nobody should approve what changed as they read.
  const [seen, setSeen] = useState(fingerprint);
  const consent = new URLSearchParams({ plan: seen, confirm: typed });
  const approval = useMutation({
    mutationFn: () => post(`approve?${consent}`),
  });
  const problem = approval.error && problemOf(approval.error);
  const reason = obstacle(run, standing);
  const changed = seen !== fingerprint;
  const unconfirmed = destructive && typed !== deployment.name;

  function acknowledge() {
    setSeen(fingerprint);
    setTyped("");
    approval.reset();
  }

  return (
    <Panel title="Approvals" description={`Asked for by ${listed(authors)}`}>
      {run.approvers.length === 0 && (
        <p className="text-sm text-muted">Nobody has approved it.</p>
      )}
      <ul className="space-y-2 text-sm empty:hidden">
        {run.approvers.map((email) => (
          <li key={email} className="flex items-center gap-2">
            <Avatar email={email} />
            <span className="min-w-0 flex-1 wrap-anywhere">{email}</span>
            <Badge tone="good">Approved</Badge>
          </li>
        ))}
      </ul>
      {changed && (
        <Notice tone="warning" role="alert" title="The plan has changed">
          <p className="mb-2">
            Earlier approvals no longer count. The new plan is above.
          </p>
          <Button onClick={acknowledge}>I have read the new plan</Button>
        </Notice>
      )}
      {problem && !changed && <ProblemNotice problem={problem} />}
      {destructive && !reason && (
        <NameConfirmation
          name={deployment.name}
          value={typed}
          onChange={setTyped}
        />
      )}
      <div className="flex flex-wrap items-center justify-end gap-2 border-t pt-4">
        <p className="mr-auto text-sm text-muted">{reason}</p>
        <Button
          disabled={!standing.requester && standing.cannotDecide !== undefined}
          onClick={() => setRejecting(true)}
        >
          {standing.requester ? "Withdraw…" : "Reject…"}
        </Button>
        <Button
          look={destructive ? "loss" : "primary"}
          disabled={reason !== undefined || unconfirmed || changed}
          busy={approval.isPending}
          onClick={() => approval.mutate()}
        >
          Approve
        </Button>
      </div>
      {rejecting && <RejectDialog onClose={() => setRejecting(false)} />}
    </Panel>
  );
}

function RejectDialog({ onClose }: { onClose(): void }) {
  const { standing, post } = useDeployment();
  const [reason, setReason] = useState("");
  const verb = standing.requester ? "Withdraw" : "Reject";
  return (
    <DecisionDialog
      title={`${verb} this request?`}
      description="Its answers are kept, so they can be revised and sent again."
      verb={verb}
      onDecide={() => post("reject", { reason: reason.trim() || undefined })}
      onClose={onClose}
    >
      <label className="block text-sm">
        <span className="font-medium">Reason</span>{" "}
        <span className="ml-1 text-xs text-muted">Optional</span>
        <input
          className="control mt-1 block"
          maxLength={500}
          value={reason}
          onChange={({ target }) => setReason(target.value)}
        />
      </label>
    </DecisionDialog>
  );
}
