"use client";

import {
  targetSchema,
  type Content,
  type ExtensionType,
  type Target,
} from "@/lib/extensions/extension";
import { unifiedDiff } from "@/lib/formats/line-changes";
import { equal } from "@/lib/patch/json";
import { isError } from "@/lib/schema/issue";
import { problemOf } from "../api";
import { DiffLines } from "../review/text-diff";
import { LabelledSelect } from "../transfer/labelled-select";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Disclosure } from "../ui/disclosure";
import { useHydrated } from "../ui/hydrated";
import { Notice } from "../ui/notice";
import { Loading } from "../ui/page";
import { SaveBar } from "../ui/save-bar";
import { TextSetting } from "../ui/text-setting";
import { useUnsavedEdits } from "../ui/use-unsaved-edits";
import { InstallationSummary } from "./installation";
import { Rehearsal } from "./rehearsal";
import { SourceFiles } from "./source-files";
import { useSaving } from "./use-saving";
import { useValidation } from "./use-validation";
import { SOURCES, TARGETS } from "./wording";

interface Copy extends Content {
  name?: string;
  to: Target;
  /** The revision that it replaces. A new extension has none. */
  base?: number;
}

interface Props {
  workspace: string;
  /** Tells this editor's unsaved work from any other's in the browser. */
  memory: string;
  type: ExtensionType;
  start: Copy;
  /** Whether a new one may go to the workspace. */
  isOwner?: boolean;
}

/** Unsaved work is in the browser, so the server cannot draw it. */
export function ExtensionEditor(props: Props) {
  return useHydrated() ? <Workbench {...props} /> : <Loading />;
}

const textOf = ({ files }: Copy) => Object.values(files).join("\n");

function Workbench({ workspace, memory, type, start, isOwner }: Props) {
  const work = useUnsavedEdits(
    `extension:${memory}`,
    start,
    ({ name, to, files }) =>
      name === start.name && to === start.to && equal(files, start.files),
  );
  const { base, ...copy } = work.copy;
  const isNew = start.base === undefined;
  const request = { ...copy, type, name: copy.name || undefined };
  const validation = useValidation(workspace, request);
  const saving = useSaving(workspace, request, base, work.discard);
  const isBehind = base !== start.base && !saving.busy;
  const isTaken = isNew && saving.problem?.code === "stale";
  const problem =
    saving.problem ??
    (validation.error ? problemOf(validation.error) : undefined);
  const errors = validation.data?.problems.filter(isError).length ?? 0;
  const lacksName = copy.name === "";

  function edit(change: Partial<Copy>) {
    if (saving.busy) return;
    saving.reset();
    work.edit(change);
  }

  return (
    <div className="space-y-4">
      {isBehind && (
        <Notice tone="warning" title="It was saved while you were editing">
          <Disclosure title="What saving yours would change in it">
            <DiffLines
              label="Changes to the source"
              diff={unifiedDiff(textOf(start), textOf(copy))
                .slice(0, 1000)
                .join("\n")}
            />
          </Disclosure>
          <Button className="mt-2" onClick={() => edit({ base: start.base })}>
            Go on with mine
          </Button>
        </Notice>
      )}
      {isNew && (
        <div className="grid items-start gap-3 empty:hidden sm:grid-cols-2">
          {copy.name !== undefined && (
            <TextSetting
              label="Name"
              value={copy.name}
              fault={
                lacksName && work.isEdited
                  ? `Give the ${type} a name.`
                  : undefined
              }
              onChange={({ target }) => edit({ name: target.value })}
            />
          )}
          {isOwner && (
            <LabelledSelect
              label="Add to"
              options={targetSchema.options.map((value) => ({
                value,
                label: SOURCES[value].label,
              }))}
              value={copy.to}
              onChange={(value) => edit({ to: targetSchema.parse(value) })}
            />
          )}
        </div>
      )}
      <SourceFiles
        files={copy.files}
        problems={validation.data?.problems ?? []}
        onChange={(files) => edit({ files })}
      />
      {isTaken && (
        <Notice tone="error">
          A {type} there has this name. Choose another, or edit that one.
        </Notice>
      )}
      <SaveBar
        work={work}
        errors={errors}
        problem={isTaken || isBehind ? undefined : problem}
        busy={saving.busy}
        disabled={
          errors > 0 || lacksName || isBehind || (!isNew && !work.isEdited)
        }
        onClick={saving.save}
      >
        {isNew ? `Add to ${TARGETS[copy.to]}` : "Save"}
      </SaveBar>
      {saving.question && (
        <Dialog title="Save it anyway?" onClose={saving.question.onClose}>
          <Rehearsal verb="Save" {...saving.question}>
            {(result) => <InstallationSummary {...result} />}
          </Rehearsal>
        </Dialog>
      )}
    </div>
  );
}
