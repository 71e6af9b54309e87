import { orNotFound, pageFrom, requireMember } from "@/app/visitor";
import { RemoveTemplate } from "@/components/templates/remove-template";
import { TemplateEditor } from "@/components/templates/template-editor";
import { Versions } from "@/components/templates/versions";
import { NextPage, Page } from "@/components/ui/page";
import {
  getTemplate,
  listTemplateVersions,
} from "@/lib/server/templates/templates";

export const metadata = { title: "Template" };

export default async function TemplatePage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/templates/[template]">) {
  const { workspace, template } = await params;
  const access = await requireMember(workspace);
  const { name, description, content, version } = await orNotFound(
    getTemplate(access, template),
  );
  const page = pageFrom(await searchParams, 20);
  const versions = await orNotFound(listTemplateVersions(access, name, page));
  const isOwner = access.role === "owner";
  return (
    <Page
      wide
      title={name}
      description={[`Version ${version}`, description]
        .filter(Boolean)
        .join(" · ")}
      actions={isOwner && <RemoveTemplate {...{ workspace, name, version }} />}
    >
      <TemplateEditor
        workspace={workspace}
        memory={`${access.user.id}/${workspace}/${name}`}
        start={{ name, description, content, base: version }}
        canEdit={isOwner}
      />
      <Versions
        workspace={workspace}
        current={version}
        versions={versions.items}
        canRestore={isOwner}
      />
      <NextPage next={versions.next} />
    </Page>
  );
}
