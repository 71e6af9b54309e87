import { requireMember } from "@/app/visitor";
import { DefaultsEditor } from "@/components/defaults/defaults-editor";
import { VariablesEditor } from "@/components/defaults/variables-editor";
import { Page, Panel } from "@/components/ui/page";
import { Sentence } from "@/components/ui/sentence";
import { readDocument } from "@/lib/server/defaults/documents";
import { workspaceVariables } from "@/lib/server/defaults/variables";

export const metadata = { title: "Defaults and variables" };

export default async function DefaultsPage({
  params,
}: PageProps<"/w/[workspace]/settings/defaults">) {
  const access = await requireMember((await params).workspace);
  const { workspaceId } = access;
  const shared = {
    workspace: access.workspace.name,
    manages: access.role === "owner",
  };
  return (
    <Page title={metadata.title}>
      <Panel
        title="Defaults"
        description={
          <Sentence>
            {
              "What new resources are prefilled with. Each environment inherits from the workspace. A value may hold placeholders, such as `{{workspace.name}}` or `{{now.date}}`."
            }
          </Sentence>
        }
      >
        <DefaultsEditor
          {...shared}
          saved={await readDocument(workspaceId, "defaults")}
          variables={await workspaceVariables(workspaceId)}
          now={new Date()}
        />
      </Panel>
      <Panel
        title="Variables"
        description="What placeholders stand for in this workspace. Nothing is taken from the server's own environment."
      >
        <VariablesEditor
          {...shared}
          saved={await readDocument(workspaceId, "variables")}
        />
      </Panel>
    </Page>
  );
}
