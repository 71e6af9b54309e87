import { GitPullRequestArrow } from "lucide-react";
import { pageFrom, requireMember } from "@/app/visitor";
import { ChangeList } from "@/components/changes/change-list";
import { DeploymentList } from "@/components/deployments/deployment-list";
import { pagePath } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState, NextPage, Page } from "@/components/ui/page";
import { listChanges } from "@/lib/server/changes/changes";
import { listDeployments } from "@/lib/server/deployments/read";
import { hasRole } from "@/lib/server/members/rights";

export const metadata = { title: "Changes" };

export default async function ChangesPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/changes">) {
  const { workspace } = await params;
  const access = await requireMember(workspace);
  const { items, next } = await listChanges(
    access,
    pageFrom(await searchParams),
  );
  const awaiting = { limit: 200, state: "awaiting-approval" } as const;
  const queue = await listChanges(access, awaiting);
  const runs = await listDeployments(access, awaiting);
  return (
    <Page
      title="Changes"
      description="Everything that was applied or tried, from a form or the API."
    >
      {queue.items.length + runs.items.length > 0 && (
        <>
          <h2 className="mb-2 font-semibold">Awaiting approval</h2>
          {runs.items.length > 0 && (
            <DeploymentList
              label="Deployments awaiting approval"
              workspace={workspace}
              deployments={runs.items}
            />
          )}
          {queue.items.length > 0 && (
            <ChangeList
              label="Awaiting approval"
              workspace={workspace}
              changes={queue.items}
            />
          )}
          <h2 className="mb-2 font-semibold">All changes</h2>
        </>
      )}
      {items.length > 0 ? (
        <ChangeList label="Changes" workspace={workspace} changes={items} />
      ) : (
        <EmptyState
          icon={GitPullRequestArrow}
          title="No changes yet"
          action={
            hasRole(access, "editor") && (
              <ButtonLink href={pagePath(workspace, "new")}>
                Add a resource
              </ButtonLink>
            )
          }
        >
          Each change shows here with its plan, and what became of every step.
        </EmptyState>
      )}
      <NextPage next={next} />
    </Page>
  );
}
