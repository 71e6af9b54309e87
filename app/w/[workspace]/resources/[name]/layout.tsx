import { requireMember } from "@/app/visitor";
import { ProviderModules } from "@/components/connections/provider-modules";
import { Editor } from "@/components/editor/editor";
import { EditorProvider } from "@/components/editor/editor-context";
import { ResourceHeader } from "@/components/editor/resource-header";
import { OpenView } from "@/components/views/open-view";
import { outlinesOf } from "@/forms/connections/modules";
import { holdersOf } from "@/lib/server/deployments/holdings";
import { getDraft } from "@/lib/server/drafts/drafts";
import { definitionOf } from "@/lib/server/forms/form-of";
import { mayEdit } from "@/lib/server/members/rights";
import { toSummary } from "@/lib/server/resources/resources";
import { requireResource } from "./resource";

type Props = LayoutProps<"/w/[workspace]/resources/[name]">;

export async function generateMetadata({ params }: Props) {
  return { title: (await params).name };
}

export default async function ResourceLayout({ params, children }: Props) {
  const { workspace, name } = await params;
  const access = await requireMember(workspace);
  const resource = await requireResource(workspace, name);
  const draft = await getDraft(resource);
  const definition = draft.form && (await definitionOf(draft.form));
  return (
    <ProviderModules outlines={outlinesOf([resource])}>
      <EditorProvider
        key={`${resource.id} ${draft.form}`}
        workspace={workspace}
        resource={toSummary(resource)}
        me={access.user.email}
        canEdit={mayEdit(access, resource)}
        draftJson={JSON.stringify(draft)}
        definitionJson={definition ? JSON.stringify(definition) : undefined}
      >
        <ResourceHeader
          isOwner={access.role === "owner"}
          deployments={await holdersOf(resource.id)}
        />
        <Editor />
        <OpenView />
        {children}
      </EditorProvider>
    </ProviderModules>
  );
}
