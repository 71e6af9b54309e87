import { Plus, Rocket } from "lucide-react";
import { pageFrom, requireMember } from "@/app/visitor";
import { DeploymentList } from "@/components/deployments/deployment-list";
import { pagePath } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState, NextPage, Page } from "@/components/ui/page";
import { listDeployments } from "@/lib/server/deployments/read";
import { hasRole } from "@/lib/server/members/rights";

export const metadata = { title: "Deployments" };

export default async function DeploymentsPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/deployments">) {
  const { workspace } = await params;
  const access = await requireMember(workspace);
  const page = pageFrom(await searchParams);
  const { items, next } = await listDeployments(access, page);
  const isEditor = hasRole(access, "editor");
  const start = isEditor && (
    <ButtonLink look="primary" href={pagePath(workspace, "deployments", "new")}>
      <Plus /> New deployment
    </ButtonLink>
  );

  if (items.length === 0) {
    return (
      <Page title="Deployments">
        <EmptyState icon={Rocket} title="No deployments yet" action={start}>
          {isEditor
            ? "Say what you need, such as somewhere for backups, and answer a few questions. Formwork shows what it would make, then sets it up."
            : "They show here once an editor or an owner starts one."}
        </EmptyState>
      </Page>
    );
  }
  return (
    <Page
      title="Deployments"
      description="Set-ups made from a blueprint, each changed and torn down as a whole."
      actions={start}
    >
      <DeploymentList
        workspace={workspace}
        label="Deployments"
        deployments={items}
        mayContinue={isEditor}
      />
      <NextPage next={next} />
    </Page>
  );
}
