import { orNotFound, requireMember } from "@/app/visitor";
import { RunBadge, runTitle } from "@/components/deployments/run-list";
import { RunProgress } from "@/components/deployments/run-progress";
import { RunReview } from "@/components/deployments/run-review";
import { RunVerdict } from "@/components/deployments/run-verdict";
import { pagePath } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import { listed } from "@/lib/schema/messages";
import { getRun } from "@/lib/server/deployments/read";

export const metadata = { title: "Run" };

export default async function RunPage({
  params,
}: PageProps<"/w/[workspace]/deployments/[name]/runs/[id]">) {
  const { workspace, name, id } = await params;
  const access = await requireMember(workspace);
  const run = await orNotFound(getRun(access, name, id));
  const { plan, approvers, createdAt } = run;
  return (
    <Page
      title={
        <>
          {runTitle(run)} <RunBadge run={run} />
        </>
      }
      description={
        <>
          {listed(plan.authors)} · <Time value={createdAt} />
          {approvers.length > 0 && ` · approved by ${listed(approvers)}`}
        </>
      }
      actions={
        <ButtonLink href={pagePath(workspace, "deployments", name)}>
          Open the deployment
        </ButtonLink>
      }
    >
      <div className="space-y-4">
        {run.state !== "succeeded" && <RunVerdict run={run} />}
        <RunProgress workspace={workspace} run={run} />
        <RunReview workspace={workspace} plan={plan} requested />
      </div>
    </Page>
  );
}
