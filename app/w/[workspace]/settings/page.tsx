import { requireMember } from "@/app/visitor";
import { ApprovalRuleForm } from "@/components/approvals/rule-form";
import { apiPath, pagePath } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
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
      <Panel
        title="Defaults and variables"
        description="The region, labels and origins that new resources start with in each environment, and what placeholders stand for."
        actions={
          <ButtonLink href={pagePath(workspace.name, "settings", "defaults")}>
            {role === "owner" ? "Edit defaults" : "View defaults"}
          </ButtonLink>
        }
      />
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
