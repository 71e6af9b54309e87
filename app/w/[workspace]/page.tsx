import { Boxes, Plus } from "lucide-react";
import { pageFrom, requireMember } from "@/app/visitor";
import { pagePath } from "@/components/paths";
import { ResourceList } from "@/components/resources/resource-list";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState, NextPage, Page } from "@/components/ui/page";
import { listResources } from "@/lib/server/resources/resources";

export const metadata = { title: "Resources" };

export default async function ResourcesPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]">) {
  const { workspace } = await params;
  const access = await requireMember(workspace);
  const { items, next } = await listResources(
    access,
    pageFrom(await searchParams),
  );
  const actions = (
    <>
      <ButtonLink href={pagePath(workspace, "connect")}>
        Connect a provider
      </ButtonLink>
      <ButtonLink look="primary" href={pagePath(workspace, "new")}>
        <Plus /> Add resource
      </ButtonLink>
    </>
  );

  return (
    <Page title="Resources" actions={items.length > 0 && actions}>
      {items.length > 0 ? (
        <ResourceList workspace={workspace} resources={items} />
      ) : (
        <EmptyState icon={Boxes} title="No resources yet" action={actions}>
          Connect a provider to adopt what you already have, or add a resource
          as local files.
        </EmptyState>
      )}
      <NextPage next={next} />
    </Page>
  );
}
