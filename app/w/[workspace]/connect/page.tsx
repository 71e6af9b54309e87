import { requireMember } from "@/app/visitor";
import { NewConnection } from "@/components/connections/new-connection";
import { ProviderModules } from "@/components/connections/provider-modules";
import { NotAllowed } from "@/components/members/not-allowed";
import { Page } from "@/components/ui/page";
import { outlinesOf } from "@/forms/connections/modules";

export const metadata = { title: "Add a connection" };

export default async function ConnectPage({
  params,
}: PageProps<"/w/[workspace]/connect">) {
  const { workspace, role } = await requireMember((await params).workspace);
  if (role !== "owner") {
    return (
      <NotAllowed
        workspace={workspace.name}
        title={metadata.title}
        reason="Only an owner may add a connection"
      />
    );
  }
  return (
    <Page
      narrow
      title="Add a connection"
      description="Secrets are stored encrypted, and are never shown again."
    >
      <ProviderModules outlines={outlinesOf()}>
        <NewConnection workspace={workspace} />
      </ProviderModules>
    </Page>
  );
}
