import { requireMember } from "@/app/visitor";
import { Catalogue } from "@/components/extensions/catalogue";
import { CatalogueActions } from "@/components/extensions/catalogue-actions";
import { ExtensionTabs } from "@/components/extensions/tabs";
import { Page } from "@/components/ui/page";
import { listProviders } from "@/lib/server/connections/providers";
import { listExtensions } from "@/lib/server/extensions/catalogue";
import { hasRole } from "@/lib/server/members/rights";

export const metadata = { title: "Extensions" };

export default async function ExtensionsPage({
  params,
}: PageProps<"/w/[workspace]/extensions">) {
  const { workspace } = await params;
  const access = await requireMember(workspace);
  const isOwner = access.role === "owner";
  return (
    <Page
      title="Extensions"
      description="A name leads to your own first, then the workspace's, the instance's folder, and what is built in."
      actions={
        hasRole(access, "editor") && (
          <CatalogueActions {...{ workspace, isOwner }} />
        )
      }
    >
      <ExtensionTabs workspace={workspace} current="extensions" />
      <Catalogue
        workspace={workspace}
        items={await listExtensions(access)}
        providers={listProviders()}
      />
    </Page>
  );
}
