import { requireMember } from "@/app/visitor";
import { NotAllowed } from "@/components/members/not-allowed";
import { TemplateEditor } from "@/components/templates/template-editor";
import { Page } from "@/components/ui/page";

export const metadata = { title: "Add a template" };

const EXAMPLE = `# {{ name }} ({{ kind }}), in {{ workspace.name }}
stage = {{ env.STAGE | default(value="dev") }}
{% for key, value in spec -%}
{{ key }} = {{ value | json_encode | truncate(length=50) }}
{% endfor -%}
`;

export default async function NewTemplatePage({
  params,
}: PageProps<"/w/[workspace]/new-template">) {
  const { workspace } = await params;
  const { role, user } = await requireMember(workspace);
  const { title } = metadata;
  if (role !== "owner") {
    const reason = "Only an owner may add templates";
    return <NotAllowed {...{ workspace, title, reason }} />;
  }
  return (
    <Page
      wide
      title={title}
      description="Write it in Tera. Its name is the ending of the files that it makes."
    >
      <TemplateEditor
        workspace={workspace}
        memory={`${user.id}/${workspace}`}
        start={{ name: "", description: "", content: EXAMPLE }}
        canEdit
      />
    </Page>
  );
}
