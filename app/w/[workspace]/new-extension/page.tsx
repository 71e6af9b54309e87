import { requireMember } from "@/app/visitor";
import { ExtensionEditor } from "@/components/extensions/extension-editor";
import { NotAllowed } from "@/components/members/not-allowed";
import { Page } from "@/components/ui/page";
import { typeSchema } from "@/lib/extensions/extension";
import { starterFor } from "@/lib/extensions/starters";
import { hasRole } from "@/lib/server/members/rights";

export const metadata = { title: "Add an extension" };

const HINTS = {
  blueprint: "A guided deployment, in YAML. It is checked as you type.",
  component:
    "A part that blueprints share, in YAML. It is checked as you type.",
  form: "Paste a JSON Schema, a CRD, a TypeDialog form or a sample file.",
  template:
    "Write it in Tera. Its name is the ending of the files that it makes.",
};

export default async function NewExtensionPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/new-extension">) {
  const { workspace } = await params;
  const access = await requireMember(workspace);
  const type = typeSchema.catch("blueprint").parse((await searchParams).type);
  const title = `Add a ${type}`;
  if (!hasRole(access, "editor")) {
    const reason = "Only an editor or an owner may add extensions";
    return <NotAllowed {...{ workspace, title, reason }} />;
  }
  const memory = `${access.user.id}/${workspace}?${type}`;
  const name = type === "form" || type === "template" ? "" : undefined;
  const { files } = starterFor({ type, name: `my-${type}` });
  // Without an ending, a form's format is told from whatever is pasted.
  const content =
    type === "form" ? { source: Object.values(files).join("") } : files;
  return (
    <Page title={title} description={HINTS[type]}>
      <ExtensionEditor
        key={memory}
        {...{ workspace, memory, type }}
        start={{ name, to: "user", files: content }}
        isOwner={access.role === "owner"}
      />
    </Page>
  );
}
