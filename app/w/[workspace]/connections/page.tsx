import { Plus } from "lucide-react";
import { pageFrom, requireMember } from "@/app/visitor";
import { ConnectionList } from "@/components/connections/connection-list";
import { pagePath } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { NextPage, Page } from "@/components/ui/page";
import { listConnections } from "@/lib/server/connections/connections";

export const metadata = { title: "Connections" };

export default async function ConnectionsPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/connections">) {
  const { workspace } = await params;
  const access = await requireMember(workspace);
  const { items, next } = await listConnections(
    access,
    pageFrom(await searchParams),
  );
  return (
    <Page
      title="Connections"
      description="Where resources live, and the credentials that reach them."
      actions={
        access.role === "owner" && (
          <ButtonLink look="primary" href={pagePath(workspace, "connect")}>
            <Plus /> Add connection
          </ButtonLink>
        )
      }
    >
      <ConnectionList workspace={workspace} connections={items} />
      <NextPage next={next} />
    </Page>
  );
}
