import { requireMember } from "@/app/visitor";
import { NewConnection } from "@/components/connections/new-connection";
import { Page } from "@/components/ui/page";

export const metadata = { title: "Add a connection" };

export default async function ConnectPage({
  params,
}: PageProps<"/w/[workspace]/connect">) {
  const { workspace } = await requireMember((await params).workspace);
  return (
    <Page
      narrow
      title="Add a connection"
      description="Secrets are stored encrypted, and are never shown again."
    >
      <NewConnection workspace={workspace} />
    </Page>
  );
}
