import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { count } from "@/lib/schema/messages";
import type { Plan } from "@/lib/server/changes/schemas";
import type { ProblemBody } from "@/lib/server/problem";
import { problemOf } from "../api";
import { Button } from "../ui/button";
import { NameConfirmation } from "../ui/name-confirmation";
import { ProblemNotice } from "../ui/notice";
import { Panel } from "../ui/page";
import { PlanSteps } from "./plan-steps";

export function ApplyPanel({
  plan,
  name,
  onApply,
}: {
  plan: Plan;
  name: string;
  onApply(consent: Record<string, string>): Promise<ProblemBody | undefined>;
}) {
  const [note, setNote] = useState("");
  // A confirmation holds only for the plan that it was typed for.
  const [typed, setTyped] = useState({ text: "", plan });
  const confirm = typed.plan === plan ? typed.text : "";
  const applying = useMutation({
    mutationFn: () =>
      onApply({ ...(note && { note }), ...(confirm && { confirm }) }),
  });
  const needed = plan.approvalsNeeded;
  const problem = applying.error ? problemOf(applying.error) : applying.data;

  return (
    <Panel
      title="Steps"
      description={
        plan.steps.length > 0
          ? "Each is read back before the next. If one fails, those before it are undone."
          : "Nothing has to be written to the provider."
      }
    >
      <PlanSteps steps={plan.steps} />
      <form
        className="space-y-4 border-t pt-4"
        onSubmit={(event) => {
          event.preventDefault();
          if (!applying.isPending) applying.mutate();
        }}
      >
        <label className="block text-sm">
          <span className="font-medium">Note</span>{" "}
          <span className="ml-1 text-xs text-muted">Optional</span>
          <input
            className="control mt-1 block"
            placeholder="Why, for whoever reads the history"
            maxLength={500}
            value={note}
            onChange={({ target }) => setNote(target.value)}
          />
        </label>
        {plan.destructive && (
          <NameConfirmation
            name={name}
            value={confirm}
            onChange={(text) => setTyped({ text, plan })}
          />
        )}
        {problem && <ProblemNotice problem={problem} />}
        <div className="flex flex-wrap items-center justify-end gap-3">
          {needed > 0 && (
            <p className="text-sm text-muted">
              It is applied once it has {count(needed, "approval")}.
            </p>
          )}
          <Button
            type="submit"
            look={plan.destructive ? "loss" : "primary"}
            disabled={plan.destructive && confirm !== name}
            busy={applying.isPending}
          >
            {needed > 0 ? "Request approval" : "Apply"}
          </Button>
        </div>
      </form>
    </Panel>
  );
}
