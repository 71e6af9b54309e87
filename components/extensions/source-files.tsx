"use client";

import { useState } from "react";
import type { SourceProblem } from "@/forms/custom/sources/source";
import { LabelledSelect } from "../transfer/labelled-select";
import { SourcePane, SourceRemarks } from "../ui/source-pane";

/** An extension's files, with their problems. Without `onChange`, only to read. */
export function SourceFiles({
  files,
  problems,
  onChange,
}: {
  files: Record<string, string>;
  problems: SourceProblem[];
  onChange?(files: Record<string, string>): void;
}) {
  const names = Object.keys(files);
  const [target, setTarget] = useState<SourceProblem>();
  const [chosen, choose] = useState<string>();
  const open = names.find((name) => name === chosen) ?? names[0];
  return (
    <div className="space-y-3">
      {open !== undefined && (
        <>
          {names.length > 1 && (
            <LabelledSelect
              label="File"
              options={names.map((name) => ({ value: name, label: name }))}
              value={open}
              onChange={choose}
            />
          )}
          <SourcePane
            label="Source"
            className="h-[55vh] min-h-64"
            value={files[open] ?? ""}
            remarks={problems.filter(({ file }) => file === open)}
            target={target}
            onChange={
              onChange && ((text) => onChange({ ...files, [open]: text }))
            }
          />
        </>
      )}
      <div aria-live="polite">
        <SourceRemarks
          remarks={problems}
          onSelect={(problem) => {
            choose(problem.file);
            setTarget(problem);
          }}
        />
      </div>
    </div>
  );
}
