import { LayoutTemplate, Plus } from "lucide-react";
import { pageFrom, requireMember } from "@/app/visitor";
import { ExtensionTabs } from "@/components/extensions/tabs";
import { pagePath } from "@/components/paths";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { LinkList, LinkRow } from "@/components/ui/link-list";
import { EmptyState, NextPage, Page } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import { listTemplates } from "@/lib/server/templates/templates";

export const metadata = { title: "Templates" };

export default async function TemplatesPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/templates">) {
  const { workspace } = await params;
  const access = await requireMember(workspace);
  const { items, next } = await listTemplates(
    access,
    pageFrom(await searchParams),
  );
  const isOwner = access.role === "owner";
  return (
    <Page
      title="Templates"
      description="Tera templates that turn a resource into any text file."
      actions={
        isOwner && (
          <ButtonLink look="primary" href={pagePath(workspace, "new-template")}>
            <Plus /> Add template
          </ButtonLink>
        )
      }
    >
      <ExtensionTabs workspace={workspace} current="templates" />
      {items.length > 0 ? (
        <LinkList label="Templates">
          {items.map(({ name, description, version, author, createdAt }) => (
            <LinkRow
              key={name}
              href={pagePath(workspace, "templates", name)}
              icon={<LayoutTemplate />}
              title={name}
              detail={description || `Saved by ${author}`}
            >
              <Badge>Version {version}</Badge>
              <Time value={createdAt} />
            </LinkRow>
          ))}
        </LinkList>
      ) : (
        <EmptyState icon={LayoutTemplate} title="No templates yet">
          {isOwner ? "Add" : "An owner can add"} one for a file that you write
          by hand today. Every resource then offers it under Export.
        </EmptyState>
      )}
      <NextPage next={next} />
    </Page>
  );
}
