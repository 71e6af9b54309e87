"use client";

import { useRouter } from "next/navigation";
import {
  createContext,
  use,
  useMemo,
  useState,
  useSyncExternalStore,
  type ReactNode,
} from "react";
import { editableForm } from "@/forms/resource-form";
import type { ResourceForm, View } from "@/lib/schema/form";
import type { Draft } from "@/lib/server/drafts/schemas";
import type { ResourceSummary } from "@/lib/server/resources/resources";
import type { Secret } from "@/lib/schema/secrets";
import { api } from "../api";
import { FormScope } from "../form/scope";
import { FormStore } from "../form/store";
import { apiPath, pagePath } from "../paths";
import { Colleagues } from "./colleagues";
import { DraftSession } from "./draft-session";
import { loadFormMaker } from "./load-form";
import { FieldMarks, RowMarks } from "./marks";
import { Outbox } from "./outbox";
import { showOverwrite } from "./overwrite-notice";
import { useChecks } from "./use-checks";
import { useKeptFocus } from "./use-kept-focus";
import { useLiveDraft } from "./use-live-draft";
import { useVerdict } from "./use-verdict";

interface Editor {
  workspace: string;
  resource: ResourceSummary;
  form: ResourceForm;
  views: View[];
  session: DraftSession;
  colleagues: Colleagues;
  /** The user's e-mail address. */
  me: string;
  canEdit: boolean;
  /** The URL of one of this resource's pages. */
  href(...rest: string[]): string;
}

const MARKS = { Field: FieldMarks, Row: RowMarks };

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
  const { form, session, colleagues } = opened;
  useLiveDraft(workspace, resource.name, session, colleagues);
  useKeptFocus(session.store, `${workspace}/${resource.name}`, definitionJson);
  useChecks(form, session.store);
  useVerdict(
    form,
    session.store,
    apiPath(workspace, "forms", form.kind, "validate"),
  );

  const editor = useMemo(() => {
    const href = (...rest: string[]) =>
      pagePath(workspace, "resources", resource.name, ...rest);
    return { ...opened, workspace, resource, me, canEdit, href };
  }, [opened, workspace, resource, me, canEdit]);

  return (
    <EditorContext value={editor}>
      <FormScope
        store={session.store}
        apiBase={apiPath(workspace)}
        readOnly={!canEdit}
        keepSecret={opened.keepSecret}
        marks={MARKS}
      >
        {children}
      </FormScope>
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
  const path = apiPath(workspace, "resources", resource.name);
  const store = new FormStore(form, context, { base: draft.base });
  const session = new DraftSession(store, draft, {
    me,
    call: (method, rest, body) => api(method, `${path}/draft${rest}`, body),
    outbox: new Outbox(me + path),
    reopen,
  });
  const colleagues = new Colleagues(`${path}/presence`, me);
  store.onFocus = (address) => colleagues.moveTo(address);
  session.onOverwrite = (overwrite) => showOverwrite(store, overwrite);
  async function keepSecret(secret: Secret) {
    type Kept = { reference: string };
    return (await api<Kept>("POST", `${path}/secrets`, secret)).reference;
  }
  return { form, views, session, colleagues, keepSecret };
}

export function useEditor(): Editor {
  const editor = use(EditorContext);
  if (!editor) throw new Error("This must be inside an EditorProvider.");
  return editor;
}

export function useSessionState() {
  const { session } = useEditor();
  const read = () => session.state;
  return useSyncExternalStore(session.subscribe, read, read);
}
