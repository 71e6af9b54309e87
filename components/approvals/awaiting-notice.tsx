import Link from "next/link";
import { useEditor } from "../editor/editor-context";
import { pagePath } from "../paths";
import { Notice } from "../ui/notice";

export function AwaitingNotice() {
  const { workspace, resource } = useEditor();
  const { awaiting } = resource.status;
  if (!awaiting) return null;
  return (
    <Notice tone="accent">
      <Link href={pagePath(workspace, "changes", awaiting)} className="link">
        A change to this resource
      </Link>{" "}
      awaits approval. Edits that you make now are not part of it.
    </Notice>
  );
}
