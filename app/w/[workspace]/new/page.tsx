import { notFound } from "next/navigation";
import { requireMember } from "@/app/visitor";
import { ProviderModules } from "@/components/connections/provider-modules";
import { NotAllowed } from "@/components/members/not-allowed";
import { NewResource } from "@/components/resources/new-resource";
import { Page } from "@/components/ui/page";
import { supportFor } from "@/forms/connections";
import { outlinesOf } from "@/forms/connections/modules";
import { listConnections } from "@/lib/server/connections/connections";
import { workspaceDefaults } from "@/lib/server/defaults/defaults";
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
  const { provider } = access.workspace;
  const { connection, kind } = await searchParams;
  const { items } = await listConnections(access, { limit: 1000 });
  const kinds = await listKinds(access);
  const wanted = kinds.find((other) => other.kind === kind);
  const offering = items.filter(
    (item) => !wanted || supportFor(item.provider, wanted),
  );
  const preferred =
    items.find(({ name }) => name === connection) ??
    offering.find((item) => item.provider === provider) ??
    offering[0] ??
    items[0] ??
    notFound();

  return (
    <Page narrow title="Add a resource">
      <ProviderModules outlines={outlinesOf(items)}>
        <NewResource
          workspace={access.workspace.name}
          connections={items}
          kinds={kinds}
          preferredKind={wanted?.kind}
          preferred={preferred}
          defaults={await workspaceDefaults(access.workspaceId)}
        />
      </ProviderModules>
    </Page>
  );
}
