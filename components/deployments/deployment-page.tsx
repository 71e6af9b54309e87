"use client";

import { Rocket } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { Deployment, Run } from "@/lib/server/deployments/schemas";
import type { Standing } from "@/lib/server/deployments/standing";
import { problemOf } from "../api";
import { pagePath } from "../paths";
import { Badge } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { Disclosure } from "../ui/disclosure";
import { ProblemNotice } from "../ui/notice";
import { EmptyState, Page } from "../ui/page";
import { Time } from "../ui/time";
import { DeploymentActions } from "./deployment-actions";
import {
  DeploymentContext,
  useDeployment,
  useLiveDeployment,
} from "./deployment-context";
import { EndResults } from "./end-results";
import { HeldResources } from "./held-resources";
import { Recovery } from "./recovery";
import { RunApproval } from "./run-approval";
import { RunProgress } from "./run-progress";
import { RunReview } from "./run-review";
import { RunVerdict } from "./run-verdict";
import { StateBadge } from "./state-badge";

export function DeploymentPage({
  workspace,
  initial,
  standing,
  children,
}: {
  workspace: string;
  initial: Deployment;
  standing: Standing;
  /** Its earlier runs. */
  children: ReactNode;
}) {
  const live = useLiveDeployment(workspace, initial, standing);
  const {
    name,
    blueprintTitle,
    connection,
    environment,
    state,
    run,
    updatedAt,
  } = live.deployment;

  return (
    <DeploymentContext value={live}>
      <Page
        title={
          <>
            {name} <StateBadge state={state} />
            {environment && <Badge>{environment}</Badge>}
          </>
        }
        description={
          <>
            {blueprintTitle}, on{" "}
            <Link
              href={pagePath(workspace, "connections", connection)}
              className="underline decoration-edge underline-offset-2"
            >
              {connection}
            </Link>{" "}
            · <Time value={updatedAt} />
          </>
        }
        actions={<DeploymentActions />}
      >
        <div className="space-y-4">
          {live.error && <ProblemNotice problem={problemOf(live.error)} />}
          {run ? <RunVerdict run={run} /> : <Draft />}
          {run && state !== "succeeded" && <Underway run={run} />}
          <EndResults />
          {run && <HeldResources />}
          {run && state === "succeeded" && (
            <RunProgress {...{ workspace, run }} />
          )}
          {run && state !== "awaiting-approval" && (
            <Disclosure title="The plan of this run">
              <RunReview workspace={workspace} plan={run.plan} requested />
            </Disclosure>
          )}
          {children}
        </div>
      </Page>
    </DeploymentContext>
  );
}

/** Until it has succeeded, a run comes before the results of an earlier one. */
function Underway({ run }: { run: Run }) {
  const { workspace } = useDeployment();
  if (run.state === "awaiting-approval") {
    return (
      <>
        <RunReview workspace={workspace} plan={run.plan} requested />
        <RunApproval run={run} />
      </>
    );
  }
  return (
    <>
      {run.state === "failed" && <Recovery run={run} />}
      <RunProgress {...{ workspace, run }} />
    </>
  );
}

function Draft() {
  const { standing, href } = useDeployment();
  return (
    <EmptyState
      icon={Rocket}
      title="Not deployed yet"
      action={
        !standing.cannotEdit && (
          <ButtonLink look="primary" href={href("wizard")}>
            Continue
          </ButtonLink>
        )
      }
    >
      Its answers so far are saved. Nothing is made until they are complete and
      reviewed.
    </EmptyState>
  );
}
