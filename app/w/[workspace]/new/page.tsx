import { notFound } from "next/navigation";
import { requireMember } from "@/app/visitor";
import { NotAllowed } from "@/components/members/not-allowed";
import { NewResource } from "@/components/resources/new-resource";
import { Page } from "@/components/ui/page";
import { listConnections } from "@/lib/server/connections/connections";
import { listKinds } from "@/lib/server/forms/kinds";
import { hasRole } from "@/lib/server/members/rights";

export const metadata = { title: "Add a resource" };

export default async function NewResourcePage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/new">) {
  const access = await requireMember((await params).workspace);
  if (!hasRole(access, "editor")) {
    return (
      <NotAllowed
        workspace={access.workspace.name}
        title={metadata.title}
        reason="A viewer may not add resources"
      />
    );
  }
  const { provider, region } = access.workspace;
  const { connection } = await searchParams;
  const { items } = await listConnections(access, { limit: 1000 });
  const preferred =
    items.find(({ name }) => name === connection) ??
    items.find((item) => item.provider === provider) ??
    items[0] ??
    notFound();

  return (
    <Page narrow title="Add a resource">
      <NewResource
        workspace={access.workspace.name}
        connections={items}
        kinds={await listKinds(access.workspaceId)}
        preferred={preferred}
        home={{ provider, region }}
      />
    </Page>
  );
}
