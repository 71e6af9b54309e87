import { Doorway } from "@/components/shell/doorway";
import { WorkspaceForm } from "@/components/workspaces/workspace-form";
import { requireUser } from "../visitor";

export const metadata = { title: "New workspace" };

export default async function NewWorkspacePage() {
  await requireUser();
  return (
    <Doorway title="New workspace">
      <WorkspaceForm />
    </Doorway>
  );
}
