import { Boxes, CircleCheck, Plus } from "lucide-react";
import { pageFrom, requireMember } from "@/app/visitor";
import { pagePath } from "@/components/paths";
import { Overview } from "@/components/resources/overview";
import { ResourceList } from "@/components/resources/resource-list";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState, NextPage, Page } from "@/components/ui/page";
import { listKinds } from "@/lib/server/forms/kinds";
import { concernSchema, getOverview } from "@/lib/server/resources/overview";
import { listResources } from "@/lib/server/resources/resources";
import { hasRole } from "@/lib/server/members/rights";

export const metadata = { title: "Resources" };

export default async function ResourcesPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]">) {
  const { workspace } = await params;
  const access = await requireMember(workspace);
  const query = await searchParams;
  const concern = concernSchema.safeParse(query.concern).data;
  const { items, next } = await listResources(access, {
    ...pageFrom(query),
    concern,
  });
  const actions = hasRole(access, "editor") && (
    <>
      {access.role === "owner" && (
        <ButtonLink href={pagePath(workspace, "connect")}>
          Connect a provider
        </ButtonLink>
      )}
      <ButtonLink href={pagePath(workspace, "deployments", "new")}>
        New deployment
      </ButtonLink>
      <ButtonLink look="primary" href={pagePath(workspace, "new")}>
        <Plus /> Add resource
      </ButtonLink>
    </>
  );

  if (items.length === 0 && !concern) {
    return (
      <Page title="Resources">
        <EmptyState icon={Boxes} title="No resources yet" action={actions}>
          {actions
            ? "Connect a provider to adopt what you already have, or add a resource as local files. A deployment guides you through a whole set-up, such as backups."
            : "They show here once an editor or an owner adds them."}
        </EmptyState>
      </Page>
    );
  }
  return (
    <Page
      title="Resources"
      description={
        !access.workspace.monitoring &&
        "Monitoring is off, so drift shows only once a resource is opened."
      }
      actions={actions}
    >
      <Overview
        workspace={workspace}
        counts={await getOverview(access)}
        current={concern}
      />
      {items.length > 0 ? (
        <ResourceList
          workspace={workspace}
          resources={items}
          kinds={await listKinds(access)}
        />
      ) : (
        <EmptyState
          icon={CircleCheck}
          title="None of these"
          action={
            <ButtonLink href={pagePath(workspace)}>
              Show all resources
            </ButtonLink>
          }
        >
          No resource needs attention for this reason.
        </EmptyState>
      )}
      <NextPage next={next} query={concern && { concern }} />
    </Page>
  );
}
