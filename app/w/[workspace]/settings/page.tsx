import { requireMember } from "@/app/visitor";
import { ApprovalRuleForm } from "@/components/approvals/rule-form";
import { apiPath } from "@/components/paths";
import { Page, Panel } from "@/components/ui/page";
import { Webhooks } from "@/components/webhooks/webhooks";
import { WorkspaceSettings } from "@/components/workspaces/workspace-settings";

export const metadata = { title: "Settings" };

export default async function SettingsPage({
  params,
}: PageProps<"/w/[workspace]/settings">) {
  const { workspace, role } = await requireMember((await params).workspace);
  return (
    <Page narrow title="Settings">
      <Panel title="Workspace">
        <WorkspaceSettings workspace={workspace} manages={role === "owner"} />
      </Panel>
      {role === "owner" && (
        <Panel
          title="Approvals"
          description="A resource can have a stricter rule of its own, set from its menu."
        >
          <ApprovalRuleForm of={apiPath(workspace.name)} />
        </Panel>
      )}
      {role === "owner" && <Webhooks workspace={workspace.name} />}
    </Page>
  );
}
