"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useRouter, useSearchParams } from "next/navigation";
import { useState, useTransition } from "react";
import { toast } from "sonner";
import { objectName } from "@/forms/account/names";
import { unifiedDiff } from "@/lib/formats/line-changes";
import type { ResourceSummary } from "@/lib/server/resources/resources";
import { allItems, problemOf } from "../api";
import { apiPath, pagePath } from "../paths";
import { DiffLines } from "../review/text-diff";
import { Button } from "../ui/button";
import { Disclosure } from "../ui/disclosure";
import { useHydrated } from "../ui/hydrated";
import { Notice, ProblemNotice } from "../ui/notice";
import { Loading } from "../ui/page";
import { SaveBar } from "../ui/save-bar";
import {
  SourcePane,
  SourceRemarks,
  type SourcePosition,
  type SourceRemark,
} from "../ui/source-pane";
import { TextSetting } from "../ui/text-setting";
import { useUnsavedEdits } from "../ui/use-unsaved-edits";
import { PreviewPanel } from "./preview-panel";
import { saveTemplate, type TemplateCopy } from "./save-template";
import { usePreview } from "./use-preview";

interface Props {
  workspace: string;
  /** Tells this editor's unsaved work from any other's in the browser. */
  memory: string;
  /** The current version, or what a new template starts as. */
  start: TemplateCopy;
  canEdit: boolean;
}

/** Unsaved work is in the browser, so the server cannot draw it. */
export function TemplateEditor(props: Props) {
  const path = `${apiPath(props.workspace, "resources")}?limit=200`;
  const { data, error, refetch } = useQuery({
    queryKey: [path],
    queryFn: () => allItems<ResourceSummary>(path),
  });
  const hydrated = useHydrated();
  if (hydrated && data) return <Workbench {...props} resources={data} />;
  if (!error) return <Loading />;
  return (
    <ProblemNotice problem={problemOf(error)}>
      <Button onClick={() => refetch()}>Try again</Button>
    </ProblemNotice>
  );
}

function Workbench({
  workspace,
  memory,
  start,
  canEdit,
  resources,
}: Props & { resources: ResourceSummary[] }) {
  const router = useRouter();
  const work = useUnsavedEdits(`template:${memory}`, start, (copy) =>
    (["name", "description", "content"] as const).every(
      (key) => copy[key] === start[key],
    ),
  );
  const { name, description, content, base } = work.copy;
  const isNew = start.base === undefined;

  // In the address, so that it outlasts a reload and the first save.
  const chosen = useSearchParams().get("resource");
  const resource = (resources.find((r) => r.name === chosen) ?? resources[0])
    ?.name;
  const preview = usePreview(workspace, content, resource);
  const remarks: SourceRemark[] = preview.fault
    ? [{ ...preview.fault, severity: "error" }]
    : [];
  const [target, setTarget] = useState<SourcePosition>();

  const [leaving, leave] = useTransition();
  const saving = useMutation({
    mutationFn: () => saveTemplate(workspace, work.copy),
    onSuccess({ version }) {
      toast.success(`Saved as version ${version}.`);
      leave(() => {
        work.discard();
        if (isNew)
          router.push(pagePath(workspace, "templates", name) + location.search);
        else router.refresh();
      });
    },
    // It may be behind a version that this page has not shown yet.
    onError: (error) => problemOf(error).code === "stale" && router.refresh(),
  });
  const busy = saving.isPending || leaving;
  const isBehind = base !== start.base && !busy;
  const problem = saving.error ? problemOf(saving.error) : undefined;

  const [attempted, setAttempted] = useState(false);
  const nameFault = name
    ? objectName.safeParse(name).error?.issues[0]?.message
    : attempted
      ? "Give the template a name."
      : undefined;
  const isTaken = isNew && problem?.code === "stale";

  function edit(change: Partial<TemplateCopy>) {
    if (busy) return;
    saving.reset();
    work.edit(change);
  }

  function save() {
    setAttempted(true);
    if (name && !nameFault) saving.mutate();
  }

  return (
    <div className="space-y-4">
      {isBehind && (
        <Notice
          tone="warning"
          title={`Version ${start.base} was saved while you were editing`}
        >
          <Disclosure title="What saving yours would change in it">
            <Differences before={start.content} after={content} />
          </Disclosure>
          <Button className="mt-2" onClick={() => edit({ base: start.base })}>
            Go on with mine
          </Button>
        </Notice>
      )}
      <div className="grid grid-cols-1 items-start gap-5 lg:grid-cols-2">
        <div className="space-y-3">
          {isNew && (
            <TextSetting
              label="Name"
              placeholder="nginx.conf"
              value={name}
              fault={
                isTaken
                  ? "A template has this name. Choose another."
                  : nameFault
              }
              onChange={({ target }) => edit({ name: target.value })}
            />
          )}
          {canEdit && (
            <TextSetting
              label="Description"
              maxLength={200}
              value={description}
              onChange={({ target }) => edit({ description: target.value })}
            />
          )}
          <SourcePane
            label="Template"
            value={content}
            remarks={remarks}
            target={target}
            onChange={canEdit ? (content) => edit({ content }) : undefined}
          />
          <div aria-live="polite">
            <SourceRemarks remarks={remarks} onSelect={setTarget} />
          </div>
        </div>
        <PreviewPanel
          {...{ workspace, resources, resource, preview }}
          onResource={(name) =>
            history.replaceState(null, "", `?resource=${name}`)
          }
        />
      </div>
      {canEdit && (
        <SaveBar
          work={work}
          errors={remarks.length}
          problem={isTaken || isBehind ? undefined : problem}
          busy={busy}
          disabled={(!isNew && !work.isEdited) || isBehind}
          onClick={save}
        >
          {isNew ? "Add template" : "Save new version"}
        </SaveBar>
      )}
    </div>
  );
}

function Differences({ before, after }: { before: string; after: string }) {
  const diff = unifiedDiff(before, after).slice(0, 1000).join("\n");
  return <DiffLines label="Changes to the template" diff={diff} />;
}
