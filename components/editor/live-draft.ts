/** What a resource's editor and a deployment's wizard share. */
import { createContext, use, useSyncExternalStore } from "react";
import type { Secret } from "@/lib/schema/secrets";
import type { OpenDraft } from "@/lib/server/drafts/schemas";
import { api } from "../api";
import type { FormStore } from "../form/store";
import { apiPath } from "../paths";
import { Colleagues } from "./colleagues";
import { DraftSession } from "./draft-session";
import { Outbox } from "./outbox";
import { showOverwrite } from "./overwrite-notice";

/** Whose draft it is. */
export interface Subject {
  workspace: string;
  type: "resource" | "deployment";
  name: string;
}

export interface LiveDraft {
  subject: Subject;
  session: DraftSession;
  colleagues: Colleagues;
  /** The user's e-mail address. */
  me: string;
  keepSecret(secret: Secret): Promise<string>;
}

/** `store` has been opened on the draft's base. */
export function openLiveDraft(
  store: FormStore,
  draft: OpenDraft,
  { me, reopen, ...subject }: Subject & { me: string; reopen(): void },
): LiveDraft {
  const path = apiPath(subject.workspace, `${subject.type}s`, subject.name);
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
  return { subject, session, colleagues, me, keepSecret };
}

export const LiveDraftContext = createContext<LiveDraft | undefined>(undefined);

export function useLiveDraft(): LiveDraft {
  const live = use(LiveDraftContext);
  if (!live) throw new Error("This must be inside a LiveDraftScope.");
  return live;
}

export function useSessionState() {
  const { session } = useLiveDraft();
  const read = () => session.state;
  return useSyncExternalStore(session.subscribe, read, read);
}
