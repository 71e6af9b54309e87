import { useMutation } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import type { Run } from "@/lib/server/deployments/schemas";
import { problemOf } from "../api";
import { Button, ButtonLink } from "../ui/button";
import { ProblemNotice } from "../ui/notice";
import { Panel } from "../ui/page";
import { DecisionDialog } from "./decision-dialog";
import { useDeployment } from "./deployment-context";

/** The ways on from a failed run. */
export function Recovery({ run }: { run: Run }) {
  const { standing, href, post } = useDeployment();
  const [rollingBack, setRollingBack] = useState(false);
  const retry = useMutation({ mutationFn: () => post("retry") });
  const disabled = standing.cannotEdit !== undefined;

  return (
    <Panel
      title="What to do now"
      description={
        standing.cannotEdit ??
        "The steps that are done stay in effect until you choose."
      }
    >
      {retry.error && <ProblemNotice problem={problemOf(retry.error)} />}
      <ul className="space-y-3">
        {!run.rollingBack && (
          <Way effect="Once the cause is fixed, run the failed step and those after it.">
            <Button
              look="primary"
              disabled={disabled}
              busy={retry.isPending}
              onClick={() => retry.mutate()}
            >
              Retry from here
            </Button>
          </Way>
        )}
        {run.action === "deploy" && (
          <>
            <Way effect="Take back what this run made or changed, last first.">
              <Button disabled={disabled} onClick={() => setRollingBack(true)}>
                Roll back…
              </Button>
            </Way>
            <Way effect="If an answer is the cause, correct it and review what is left to do.">
              {disabled ? (
                <Button disabled>Edit the answers</Button>
              ) : (
                <ButtonLink href={href("wizard")}>Edit the answers</ButtonLink>
              )}
            </Way>
          </>
        )}
      </ul>
      {rollingBack && (
        <RollBackDialog run={run} onClose={() => setRollingBack(false)} />
      )}
    </Panel>
  );
}

function Way({ effect, children }: { effect: string; children: ReactNode }) {
  return (
    <li className="grid items-center gap-x-4 gap-y-1 sm:grid-cols-[9rem_1fr]">
      {children}
      <p className="text-sm text-muted">{effect}</p>
    </li>
  );
}

function RollBackDialog({ run, onClose }: { run: Run; onClose(): void }) {
  const { deployment, post } = useDeployment();
  const { name } = deployment;
  const written = run.plan.resources
    .filter(({ action }) => action === "create" || action === "update")
    .filter((resource) =>
      run.tasks.some(
        ({ key, state }) =>
          key === `resource:${resource.name}` && state === "done",
      ),
    )
    .toReversed();

  return (
    <DecisionDialog
      title={`Roll back ${name}?`}
      description={
        written.length > 0
          ? "Only what this run made or changed is touched, in this order."
          : "No finished step has anything left to take back."
      }
      verb="Roll back"
      confirm={name}
      onDecide={() => post(`rollback?confirm=${name}`)}
      onClose={onClose}
    >
      <ol className="list-decimal space-y-1 pl-5 text-sm wrap-anywhere empty:hidden">
        {written.map(({ name, action }) => (
          <li key={name}>
            <code>{name}</code>{" "}
            {action === "create"
              ? "is deleted, with anything stored there since."
              : "gets its earlier settings back."}
          </li>
        ))}
      </ol>
    </DecisionDialog>
  );
}
