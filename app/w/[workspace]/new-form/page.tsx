import { requireMember } from "@/app/visitor";
import { NotAllowed } from "@/components/members/not-allowed";
import { FormEditor } from "@/components/own-forms/form-editor";
import { Page } from "@/components/ui/page";
import { EXAMPLES } from "@/forms/custom/sources/examples";
import { sourceTypeSchema } from "@/forms/custom/sources/source";

export const metadata = { title: "Add a form" };

const BLANK = { kind: "", files: { source: "" } };

export default async function NewFormPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/new-form">) {
  const { workspace } = await params;
  const access = await requireMember(workspace);
  if (access.role !== "owner") {
    return (
      <NotAllowed
        workspace={workspace}
        title={metadata.title}
        reason="Only an owner may add forms"
      />
    );
  }
  const example = sourceTypeSchema.safeParse((await searchParams).example).data;
  const { kind, files } = example ? EXAMPLES[example] : BLANK;
  const memory = `${access.user.id}/${workspace}?${example ?? ""}`;
  return (
    <Page wide title={metadata.title}>
      <FormEditor
        key={memory}
        workspace={workspace}
        memory={memory}
        start={{ kind, source: { files } }}
        canEdit
      />
    </Page>
  );
}
