import { orNotFound, requireMember } from "@/app/visitor";
import { ConnectionSettings } from "@/components/connections/connection-settings";
import { ProviderModules } from "@/components/connections/provider-modules";
import { pagePath } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { connectionFormFor } from "@/forms/connections";
import { outlinesOf } from "@/forms/connections/modules";
import {
  getConnection,
  toConnection,
} from "@/lib/server/connections/connections";
import { hasRole } from "@/lib/server/members/rights";

export const metadata = { title: "Connection" };

export default async function ConnectionPage({
  params,
}: PageProps<"/w/[workspace]/connections/[name]">) {
  const { workspace, name } = await params;
  const access = await requireMember(workspace);
  const row = await orNotFound(getConnection(access, name));
  const { description, live, unavailable } = connectionFormFor(row.provider);
  return (
    <Page
      narrow
      title={name}
      description={description}
      actions={
        !unavailable &&
        hasRole(access, "editor") && (
          <ButtonLink href={`${pagePath(workspace, "new")}?connection=${name}`}>
            Add a resource
          </ButtonLink>
        )
      }
    >
      {!live && (
        <Notice tone="neutral">
          Each resource is a folder under{" "}
          <code>
            files/{workspace}/{name}
          </code>{" "}
          in the server&apos;s data folder.
        </Notice>
      )}
      <ProviderModules outlines={outlinesOf([row])}>
        <ConnectionSettings
          workspace={workspace}
          connection={toConnection(row)}
          manages={access.role === "owner"}
        />
      </ProviderModules>
    </Page>
  );
}
