import { useEditor } from "../editor/editor-context";
import { apiPath } from "../paths";
import { Dialog } from "../ui/dialog";
import { ApprovalRuleForm } from "./rule-form";

export default function RuleDialog({ onClose }: { onClose(): void }) {
  const { workspace, resource } = useEditor();
  return (
    <Dialog
      title={`Approval rule for ${resource.name}`}
      description="The workspace's rule holds too. Whichever asks for more approvals counts."
      onClose={onClose}
    >
      <ApprovalRuleForm
        of={apiPath(workspace, "resources", resource.name)}
        onSaved={onClose}
      />
    </Dialog>
  );
}
