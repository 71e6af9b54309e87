import { notFound } from "next/navigation";
import { requireMember } from "@/app/visitor";
import { NewResource } from "@/components/resources/new-resource";
import { Page } from "@/components/ui/page";
import { listConnections } from "@/lib/server/connections/connections";

export const metadata = { title: "Add a resource" };

export default async function NewResourcePage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/new">) {
  const access = await requireMember((await params).workspace);
  const { connection } = await searchParams;
  const { items } = await listConnections(access, { limit: 1000 });
  const preferred =
    items.find(({ name }) => name === connection) ??
    items.find(({ provider }) => provider === access.workspace.provider) ??
    items[0] ??
    notFound();

  return (
    <Page narrow title="Add a resource">
      <NewResource
        workspace={access.workspace.name}
        connections={items}
        preferred={preferred}
      />
    </Page>
  );
}
