import { FileCode, Plus } from "lucide-react";
import { requireMember } from "@/app/visitor";
import { ExtensionTabs } from "@/components/extensions/tabs";
import { ExampleList, FormList } from "@/components/own-forms/form-list";
import { pagePath } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState, Page } from "@/components/ui/page";
import { listOwnForms } from "@/lib/server/forms/own-forms";

export const metadata = { title: "Forms" };

export default async function FormsPage({
  params,
}: PageProps<"/w/[workspace]/forms">) {
  const { workspace } = await params;
  const access = await requireMember(workspace);
  const forms = await listOwnForms(access);
  const isOwner = access.role === "owner";
  return (
    <Page
      title="Forms"
      description="This workspace's own kinds of resource, for any YAML, TOML or JSON file."
      actions={
        isOwner && (
          <ButtonLink look="primary" href={pagePath(workspace, "new-form")}>
            <Plus /> Add form
          </ButtonLink>
        )
      }
    >
      <ExtensionTabs workspace={workspace} current="forms" />
      {forms.length > 0 ? (
        <FormList workspace={workspace} forms={forms} />
      ) : (
        <EmptyState icon={FileCode} title="No forms of your own yet">
          {isOwner ? "Add" : "An owner can add"} a schema or a sample file, and
          that configuration gets a form, with drafts, review and history.
        </EmptyState>
      )}
      {isOwner && <ExampleList workspace={workspace} />}
    </Page>
  );
}
