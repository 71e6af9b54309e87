"use client";

import dynamic from "next/dynamic";
import { useRouter } from "next/navigation";
import { useMemo, useState, useTransition } from "react";
import { toast } from "sonner";
import type { FormDefinition } from "@/forms/custom/definition";
import { kindName } from "@/forms/custom/sources/source";
import { isError } from "@/lib/schema/issue";
import { problemOf } from "../api";
import { apiPath, pagePath } from "../paths";
import { Button } from "../ui/button";
import { Disclosure } from "../ui/disclosure";
import { useHydrated } from "../ui/hydrated";
import { Notice, ProblemNotice } from "../ui/notice";
import { Loading, Panel } from "../ui/page";
import { SaveBar } from "../ui/save-bar";
import { SourceDifferences } from "./source-differences";
import { SourceFiles } from "./source-files";
import { SourceSettings } from "./source-settings";
import { usePreview } from "./use-preview";
import { useSaving } from "./use-saving";
import { useWorkingCopy, type WorkingCopy } from "./use-working-copy";

const Preview = dynamic(() => import("./preview"), {
  loading: () => <Loading />,
});

interface Props {
  workspace: string;
  /** Tells this editor's unsaved work from any other's in the browser. */
  memory: string;
  /** The current version, or what a new form starts as. */
  start: WorkingCopy;
  definition?: FormDefinition;
  canEdit: boolean;
}

/** Unsaved work is in the browser, so the server cannot draw it. */
export function FormEditor(props: Props) {
  return useHydrated() ? <Workbench {...props} /> : <Loading />;
}

function Workbench({ workspace, memory, canEdit, ...props }: Props) {
  const router = useRouter();
  // Each refresh of the page brings a new object.
  const text = JSON.stringify(props.start);
  const start = useMemo<WorkingCopy>(() => JSON.parse(text), [text]);
  const work = useWorkingCopy(memory, start);
  const { kind, source, base } = work.copy;
  const isNew = start.base === undefined;
  const preview = usePreview(workspace, work.copy, {
    enabled: canEdit,
    start: props.definition,
  });
  const { reading } = preview;
  const definition = canEdit ? preview.definition : props.definition;
  const errors = reading?.problems.filter(isError).length ?? 0;

  const [leaving, leave] = useTransition();
  const saving = useSaving(({ version }) => {
    toast.success(`Saved as version ${version}.`);
    leave(() => {
      work.discard();
      if (isNew) router.push(pagePath(workspace, "forms", kind));
      else router.refresh();
    });
  });
  const busy = saving.isPending || leaving;
  const [attempted, setAttempted] = useState(false);
  const problem = saving.error ? problemOf(saving.error) : undefined;
  const isBehind = base !== start.base && !busy;

  const nameFault = kind
    ? kindName.safeParse(kind).error?.issues[0]?.message
    : attempted
      ? "Give the form a name."
      : undefined;
  const nameRefusal =
    isNew && problem?.code === "stale"
      ? "A form has this name. Choose another."
      : problem?.errors?.find(({ pointer }) => pointer === "/kind")?.message;

  function edit(change: Partial<WorkingCopy>) {
    if (busy) return;
    saving.reset();
    work.edit(change);
  }

  function save() {
    setAttempted(true);
    if (!kind || nameFault) return;
    const path = apiPath(workspace, "forms", kind);
    saving.save({ method: "PUT", path, body: source, base });
  }

  const inferred = reading?.type === "sample" && reading.source;
  return (
    <div className="space-y-4">
      {isBehind && (
        <Notice
          tone="warning"
          title={`Version ${start.base} was saved while you were editing`}
        >
          <Disclosure title="What saving yours would change in it">
            <SourceDifferences before={start.source} after={source} />
          </Disclosure>
          <Button className="mt-2" onClick={() => edit({ base: start.base })}>
            Go on with mine
          </Button>
        </Notice>
      )}
      {canEdit && (
        <SourceSettings
          copy={work.copy}
          reading={reading}
          kindFault={nameFault ?? nameRefusal}
          onChange={edit}
        />
      )}
      <div className="grid grid-cols-1 items-start gap-5 xl:grid-cols-[minmax(0,2fr)_minmax(0,3fr)]">
        <section aria-label="Source" className="space-y-2 xl:sticky xl:top-16">
          <SourceFiles
            source={source}
            problems={reading?.problems ?? []}
            onChange={canEdit ? (source) => edit({ source }) : undefined}
          />
          {inferred && (
            <Notice tone="accent">
              The sample is not stored, nor any value in it. Saving keeps the
              schema that was inferred.{" "}
              <button
                className="link"
                disabled={!preview.isCurrent}
                onClick={() => edit({ source: inferred })}
              >
                Edit that schema now
              </button>
            </Notice>
          )}
          {preview.error && (
            <ProblemNotice problem={problemOf(preview.error)}>
              <Button onClick={preview.retry}>Try again</Button>
            </ProblemNotice>
          )}
        </section>
        <div className="@container">
          <Panel
            title="Preview"
            description={
              errors > 0 && definition
                ? "As it was when the source last had no errors."
                : "Try the form out. Nothing that you enter here is saved."
            }
          >
            {definition ? (
              <Preview definition={definition} />
            ) : (
              <p className="py-10 text-center text-sm text-muted">
                The form shows here once its source can be read.
              </p>
            )}
          </Panel>
        </div>
      </div>
      {canEdit && (
        <SaveBar
          work={work}
          errors={errors}
          problem={nameRefusal ? undefined : problem}
          busy={busy}
          disabled={(!isNew && !work.isEdited) || isBehind}
          onClick={save}
        >
          {isNew ? "Add form" : "Save new version"}
        </SaveBar>
      )}
      {saving.dialog}
    </div>
  );
}
