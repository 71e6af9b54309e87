import { Editor } from "@/components/editor/editor";
import { requireResource } from "../resource";

export default async function EditorPage({
  params,
}: PageProps<"/w/[workspace]/resources/[name]/[[...section]]">) {
  const { workspace, name } = await params;
  await requireResource(workspace, name);
  return <Editor />;
}
