import { useState } from "react";
import type { RunPlan } from "@/lib/server/deployments/schemas";
import { Button } from "../ui/button";
import { NameConfirmation } from "../ui/name-confirmation";
import { useWizard } from "./wizard-context";

/** It is made anew for each plan, so a name is typed for that plan alone. */
export function GoAhead({
  plan,
  busy,
  onSubmit,
}: {
  plan: RunPlan;
  busy: boolean;
  onSubmit(consent: Record<string, string>): void;
}) {
  const { name } = useWizard();
  const [confirm, setConfirm] = useState("");
  const [rollBack, setRollBack] = useState(false);
  const allowed = plan.ready && (!plan.destructive || confirm === name);

  return (
    <form
      className="card space-y-4 p-4 md:p-5"
      onSubmit={(event) => {
        event.preventDefault();
        if (busy || !allowed) return;
        onSubmit({
          plan: plan.fingerprint,
          onFailure: rollBack ? "roll-back" : "stop",
          ...(confirm && { confirm }),
        });
      }}
    >
      {plan.destructive && (
        <NameConfirmation name={name} value={confirm} onChange={setConfirm} />
      )}
      <div className="flex flex-wrap items-center justify-end gap-3">
        <label className="flex flex-1 basis-64 gap-2.5 text-sm">
          <input
            type="checkbox"
            className="mt-0.75 size-4 shrink-0 accent-accent"
            checked={rollBack}
            onChange={({ target }) => setRollBack(target.checked)}
          />
          <span>
            Roll back at once if a step fails
            <span className="block text-xs leading-5 text-muted">
              Otherwise it stops there, and you choose to retry or roll back.
            </span>
          </span>
        </label>
        <Button
          type="submit"
          look={plan.destructive ? "loss" : "primary"}
          disabled={!allowed}
          busy={busy}
        >
          {plan.approvalsNeeded > 0 ? "Request approval" : "Deploy"}
        </Button>
      </div>
    </form>
  );
}
