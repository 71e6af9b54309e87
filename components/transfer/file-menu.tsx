import { Download, FileCode, FilePen, FileUp } from "lucide-react";
import { useRouter } from "next/navigation";
import { toast } from "sonner";
import { ApiError, problemOf } from "../api";
import { useEditor } from "../editor/editor-context";
import { useStore } from "../form/scope";
import { apiPath } from "../paths";
import { Button } from "../ui/button";
import { Menu, MenuItem } from "../ui/menu";
import { plainText } from "../ui/sentence";
import { saveFile } from "./save-file";

async function download(path: string) {
  const response = await fetch(`/api/v1${path}`);
  if (!response.ok) throw new ApiError(await response.json());
  const disposition = response.headers.get("content-disposition") ?? "";
  const [, filename = ""] = disposition.split("UTF-8''");
  saveFile(decodeURIComponent(filename), await response.blob());
}

/** For a resource that is a file. */
export default function FileMenu() {
  const { workspace, resource, session, href, canEdit } = useEditor();
  const router = useRouter();
  const untouched = useStore(({ spec, base }) => spec === base);
  const path = apiPath(workspace, "resources", resource.name, "file");
  const report = (error: unknown) =>
    toast.error(plainText(problemOf(error).detail));

  async function downloadDraft() {
    if (!(await session.sync())) throw new Error("The draft is not saved.");
    await download(`${path}?draft=${session.state.position}`);
  }

  return (
    <Menu
      align="end"
      trigger={
        <Button look="quiet">
          <FileCode /> File
        </Button>
      }
    >
      <MenuItem onSelect={() => download(path).catch(report)}>
        <Download /> Download
      </MenuItem>
      <MenuItem
        disabled={untouched}
        onSelect={() => downloadDraft().catch(report)}
      >
        <FilePen /> Download with the draft&apos;s edits
      </MenuItem>
      {canEdit && (
        <MenuItem onSelect={() => router.push(`${href("review")}?upload=1`)}>
          <FileUp /> Upload a new version…
        </MenuItem>
      )}
    </Menu>
  );
}
