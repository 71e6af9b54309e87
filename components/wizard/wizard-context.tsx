"use client";

import { useRouter } from "next/navigation";
import {
  createContext,
  use,
  useEffect,
  useMemo,
  useState,
  useSyncExternalStore,
  type ReactNode,
} from "react";
import { wizardForm, type WizardForm } from "@/forms/wizard/form";
import {
  findingsOf,
  progressOf,
  type Progress,
  type Settings,
} from "@/forms/wizard/progress";
import type { Blueprint } from "@/lib/blueprints/schema";
import type { Slot } from "@/lib/patch/json";
import { toDocument } from "@/lib/schema/draft";
import { toIssue } from "@/lib/schema/issue";
import type { Opening } from "@/lib/server/wizard/opening";
import { openLiveDraft, type LiveDraft } from "../editor/live-draft";
import { LiveDraftScope } from "../editor/live-draft-scope";
import { useKeptFocus } from "../editor/use-kept-focus";
import { FormStore } from "../form/store";
import { apiPath, pagePath } from "../paths";

interface Wizard extends Omit<Opening, "draft">, LiveDraft {
  workspace: string;
  form: WizardForm;
  progress: Progress;
  /** Whether the blueprint has changed since the draft began. */
  outdated: boolean;
  /** The deployment's route. */
  path: string;
  /** The URL of one of the deployment's pages. */
  href(...rest: string[]): string;
}

const WizardContext = createContext<Wizard | undefined>(undefined);

function judgeOf(blueprint: Blueprint, form: WizardForm, settings: Settings) {
  return (draft: Slot) => {
    const spec = toDocument(form.root, draft, {});
    const progress = progressOf(blueprint, settings, spec);
    return findingsOf(blueprint, form, progress, spec).map((finding) =>
      toIssue(finding, form.root, draft, {}),
    );
  };
}

export function WizardProvider({
  workspace,
  me,
  openingJson,
  children,
}: {
  workspace: string;
  me: string;
  /** As text, so that a refresh which changes nothing renders nothing. */
  openingJson: string;
  children: ReactNode;
}) {
  const router = useRouter();
  const opening: Opening = useMemo(
    () => JSON.parse(openingJson),
    [openingJson],
  );
  const { name, draft, blueprint, settings, current, canEdit } = opening;
  const [{ form, live }] = useState(() => {
    const form = wizardForm(blueprint);
    const store = new FormStore(form, {}, { base: draft.base });
    store.judgeBy(judgeOf(blueprint, form, settings));
    const subject = { workspace, type: "deployment", name } as const;
    const reopen = () => router.refresh();
    const live = openLiveDraft(store, draft, { ...subject, me, reopen });
    return { form, live };
  });
  const { store } = live.session;
  const path = apiPath(workspace, "deployments", name);
  useKeptFocus(store, path, draft.form ?? "");

  // The workspace's defaults may change while the wizard is open.
  useEffect(
    () => store.judgeBy(judgeOf(blueprint, form, settings)),
    [store, blueprint, form, settings],
  );

  const read = () => store.draft;
  const typed = useSyncExternalStore(store.subscribe, read, read);
  const progress = useMemo(
    () => progressOf(blueprint, settings, toDocument(form.root, typed, {})),
    [blueprint, settings, form, typed],
  );

  const wizard = {
    ...opening,
    ...live,
    workspace,
    form,
    progress,
    path,
    outdated: current.digest !== draft.form,
    href: (...rest: string[]) =>
      pagePath(workspace, "deployments", name, ...rest),
  };
  return (
    <WizardContext value={wizard}>
      <LiveDraftScope live={live} canEdit={canEdit}>
        {children}
      </LiveDraftScope>
    </WizardContext>
  );
}

export function useWizard(): Wizard {
  const wizard = use(WizardContext);
  if (!wizard) throw new Error("This must be inside a WizardProvider.");
  return wizard;
}
