import { requireUser } from "@/app/visitor";
import { Editor } from "@/components/editor/editor";
import { EditorProvider } from "@/components/editor/editor-context";
import { ResourceHeader } from "@/components/editor/resource-header";
import { getDraft } from "@/lib/server/drafts/drafts";
import { toSummary } from "@/lib/server/resources/resources";
import { requireResource } from "./resource";

type Props = LayoutProps<"/w/[workspace]/resources/[name]">;

export async function generateMetadata({ params }: Props) {
  return { title: (await params).name };
}

export default async function ResourceLayout({ params, children }: Props) {
  const { workspace, name } = await params;
  const resource = await requireResource(workspace, name);
  return (
    <EditorProvider
      key={resource.id}
      workspace={workspace}
      resource={toSummary(resource)}
      me={(await requireUser()).email}
      canEdit
      draftJson={JSON.stringify(await getDraft(resource))}
    >
      <ResourceHeader />
      <Editor />
      {children}
    </EditorProvider>
  );
}
