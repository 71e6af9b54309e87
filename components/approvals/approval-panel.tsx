import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { rejectionForm } from "@/forms/account/approvals";
import type { Change } from "@/lib/server/changes/schemas";
import { api, problemOf } from "../api";
import { SchemaForm } from "../form/schema-form";
import { Avatar } from "../ui/avatar";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { NameConfirmation } from "../ui/name-confirmation";
import { Notice, ProblemNotice } from "../ui/notice";
import { Panel } from "../ui/page";
import { Time } from "../ui/time";

interface Props {
  change: Change;
  /** The change's route. */
  path: string;
  me: string;
  mayDecide: boolean;
  onDecided(): Promise<unknown>;
}

export function ApprovalPanel(props: Props) {
  const { state, approvals } = props.change;
  return (
    <Panel title="Approvals">
      {approvals.length === 0 && (
        <p className="text-sm text-muted">Nobody has approved it.</p>
      )}
      <ul className="space-y-2 text-sm empty:hidden">
        {approvals.map(({ by, createdAt, current }) => (
          <li key={by} className="flex flex-wrap items-center gap-2">
            <Avatar email={by} />
            <span className="min-w-0 flex-1 wrap-anywhere">
              {by}{" "}
              <span className="text-muted">
                <Time value={createdAt} />
              </span>
            </span>
            {current ? (
              <Badge tone="good">Approved</Badge>
            ) : (
              <Badge>Approved an earlier plan</Badge>
            )}
          </li>
        ))}
      </ul>
      {state === "awaiting-approval" && <Decision {...props} />}
    </Panel>
  );
}

function obstacle({ change, me, mayDecide }: Props): string | undefined {
  if (change.plan.authors.includes(me))
    return "You are an author, so someone else must approve.";
  if (!mayDecide) return "Only those who may edit this resource can approve.";
  const approved = change.approvals.some(
    ({ by, current }) => by === me && current,
  );
  return approved ? "You have approved this plan." : undefined;
}

function Decision(props: Props) {
  const { change, path, me, mayDecide, onDecided } = props;
  const { fingerprint, destructive } = change.plan;
  const [typed, setTyped] = useState("");
  const [rejecting, setRejecting] = useState(false);
  // The page updates live, and nobody should approve what changed as they read.
  const [seen, setSeen] = useState(fingerprint);
  const decision = useMutation({
    mutationFn: (call: string) => api("POST", `${path}/${call}`),
    onSettled: onDecided,
  });
  const problem = decision.error && problemOf(decision.error);
  const reason = obstacle(props);
  const unconfirmed = destructive && typed !== change.resource;
  const consent = new URLSearchParams({ plan: seen, confirm: typed });

  return (
    <div className="space-y-4 border-t pt-4">
      {seen !== fingerprint && (
        <Notice tone="warning" role="alert" title="The plan has changed">
          <p className="mb-2">
            Live state has moved, so earlier approvals no longer count. The new
            plan is above.
          </p>
          <Button onClick={() => setSeen(fingerprint)}>
            I have read the new plan
          </Button>
        </Notice>
      )}
      {problem && problem.code !== "plan-changed" && (
        <ProblemNotice problem={problem} />
      )}
      {destructive && !reason && (
        <NameConfirmation
          name={change.resource}
          value={typed}
          onChange={setTyped}
        />
      )}
      <div className="flex flex-wrap items-center justify-end gap-2">
        <p className="mr-auto text-sm text-muted">{reason}</p>
        {change.author === me ? (
          <Button onClick={() => decision.mutate("withdraw")}>Withdraw</Button>
        ) : (
          <Button disabled={!mayDecide} onClick={() => setRejecting(true)}>
            Reject…
          </Button>
        )}
        <Button
          look={destructive ? "loss" : "primary"}
          disabled={reason !== undefined || unconfirmed || seen !== fingerprint}
          busy={decision.isPending}
          onClick={() => decision.mutate(`approve?${consent}`)}
        >
          Approve
        </Button>
      </div>
      {rejecting && (
        <Dialog
          title="Reject this change?"
          description="Its draft is kept, so its authors can revise it and ask again."
          onClose={() => setRejecting(false)}
        >
          <SchemaForm
            form={rejectionForm}
            submitLabel="Reject"
            onSubmit={(rejection) =>
              api("POST", `${path}/reject`, rejection).then(onDecided)
            }
          />
        </Dialog>
      )}
    </div>
  );
}
