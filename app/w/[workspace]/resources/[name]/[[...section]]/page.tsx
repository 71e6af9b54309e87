import { notFound } from "next/navigation";
import { editableFormOf } from "@/lib/server/forms/form-of";
import { requireResource } from "../resource";

/** The layout draws the editor, so that it outlives tab changes and refreshes. */
export default async function EditorPage({
  params,
}: PageProps<"/w/[workspace]/resources/[name]/[[...section]]">) {
  const { workspace, name, section } = await params;
  const { form, views } = await editableFormOf(
    await requireResource(workspace, name),
  );
  const tabs = [...form.sections, ...views];
  if (section && !tabs.some(({ id }) => id === section.join("/"))) notFound();
  return null;
}
