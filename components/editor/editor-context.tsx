"use client";

import { useRouter } from "next/navigation";
import { createContext, use, useMemo, useState, type ReactNode } from "react";
import { editableForm } from "@/forms/resource-form";
import type { ResourceForm, View } from "@/lib/schema/form";
import type { Draft } from "@/lib/server/drafts/schemas";
import type { ResourceSummary } from "@/lib/server/resources/resources";
import { FormStore } from "../form/store";
import { apiPath, pagePath } from "../paths";
import { openLiveDraft, type LiveDraft } from "./live-draft";
import { LiveDraftScope } from "./live-draft-scope";
import { loadFormMaker } from "./load-form";
import { useChecks } from "./use-checks";
import { useKeptFocus } from "./use-kept-focus";
import { useVerdict } from "./use-verdict";

interface Editor extends LiveDraft {
  workspace: string;
  resource: ResourceSummary;
  form: ResourceForm;
  views: View[];
  canEdit: boolean;
  /** The URL of one of this resource's pages. */
  href(...rest: string[]): string;
}

const EditorContext = createContext<Editor | undefined>(undefined);

export function EditorProvider({
  workspace,
  resource,
  me,
  canEdit,
  draftJson,
  definitionJson,
  children,
}: Pick<Editor, "workspace" | "resource" | "me" | "canEdit"> & {
  /** As text, which is far quicker to hand over than a large object. */
  draftJson: string;
  /** If the form is the workspace's own. */
  definitionJson?: string;
  children: ReactNode;
}) {
  const router = useRouter();
  const makeForm = use(
    loadFormMaker(definitionJson ? undefined : resource.kind),
  );
  const [opened] = useState(() =>
    open(makeForm(definitionJson ?? ""), JSON.parse(draftJson), {
      workspace,
      resource,
      me,
      reopen: () => router.refresh(),
    }),
  );
  const { form, session } = opened;
  useKeptFocus(session.store, `${workspace}/${resource.name}`, definitionJson);
  useChecks(form, session.store);
  useVerdict(
    form,
    session.store,
    `${apiPath(workspace, "forms", form.kind, "validate")}?resource=${resource.name}`,
  );

  const editor = useMemo(() => {
    const href = (...rest: string[]) =>
      pagePath(workspace, "resources", resource.name, ...rest);
    return { ...opened, workspace, resource, me, canEdit, href };
  }, [opened, workspace, resource, me, canEdit]);

  return (
    <EditorContext value={editor}>
      <LiveDraftScope live={opened} canEdit={canEdit}>
        {children}
      </LiveDraftScope>
    </EditorContext>
  );
}

function open(
  whole: ResourceForm,
  draft: Draft,
  {
    workspace,
    resource,
    me,
    reopen,
  }: Pick<Editor, "workspace" | "resource" | "me"> & { reopen(): void },
) {
  const { form, context, views } = editableForm(whole, resource);
  const store = new FormStore(form, context, { base: draft.base });
  const subject = { workspace, type: "resource", name: resource.name } as const;
  const live = openLiveDraft(store, draft, { ...subject, me, reopen });
  return { ...live, form, views };
}

export function useEditor(): Editor {
  const editor = use(EditorContext);
  if (!editor) throw new Error("This must be inside an EditorProvider.");
  return editor;
}
