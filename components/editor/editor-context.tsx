"use client";

import {
  createContext,
  use,
  useEffect,
  useMemo,
  useState,
  useSyncExternalStore,
  type ReactNode,
} from "react";
import { editableForm } from "@/forms/resource-form";
import type { ResourceForm } from "@/lib/schema/form";
import type { Draft } from "@/lib/server/drafts/schemas";
import type { ResourceSummary } from "@/lib/server/resources/resources";
import { FormScope } from "../form/scope";
import { FormStore } from "../form/store";
import { apiPath, pagePath } from "../paths";
import { DraftSession } from "./draft-session";
import { Outbox } from "./outbox";
import { useChecks } from "./use-checks";

interface Editor {
  workspace: string;
  resource: ResourceSummary;
  form: ResourceForm;
  session: DraftSession;
  /** The URL of one of this resource's pages. */
  href(...rest: string[]): string;
}

const EditorContext = createContext<Editor | undefined>(undefined);

export function EditorProvider({
  workspace,
  resource,
  userId,
  draftJson,
  children,
}: Pick<Editor, "workspace" | "resource"> & {
  userId: string;
  /** As text, which is far quicker to hand over than a large object. */
  draftJson: string;
  children: ReactNode;
}) {
  const [{ form, session }] = useState(() => {
    const draft: Draft = JSON.parse(draftJson);
    const { form, context } = editableForm(resource);
    const store = new FormStore(form, context, { base: draft.base });
    const path = apiPath(workspace, "resources", resource.name, "draft");
    const outbox = new Outbox(userId + path);
    return { form, session: new DraftSession(store, path, outbox, draft) };
  });

  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const sync = () => void session.sync();
    addEventListener("online", sync, { signal });
    addEventListener("focus", sync, { signal });
    addEventListener(
      "beforeunload",
      (event) => session.atRisk && event.preventDefault(),
      { signal },
    );
    sync();
    return () => listening.abort();
  }, [session]);

  useChecks(form, session.store);

  const editor = useMemo(() => {
    const href = (...rest: string[]) =>
      pagePath(workspace, "resources", resource.name, ...rest);
    return { workspace, resource, form, session, href };
  }, [workspace, resource, form, session]);

  return (
    <EditorContext value={editor}>
      <FormScope store={session.store} apiBase={apiPath(workspace)}>
        {children}
      </FormScope>
    </EditorContext>
  );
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
