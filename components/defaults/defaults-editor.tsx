"use client";

import { clsx } from "clsx";
import { useEffect, useMemo, useState } from "react";
import { defaultsForm } from "@/forms/defaults/form";
import {
  ENVIRONMENTS,
  titleOf,
  type Environment,
} from "@/forms/defaults/layers";
import type { Versioned } from "@/lib/server/defaults/documents";
import type { WorkspaceVariables } from "@/lib/server/defaults/variables";
import { AnnotatorContext } from "../form/annotator";
import { useIssueCounts, useTargetKey } from "../form/scope";
import { ROOT, SectionFields } from "../form/section-fields";
import { apiPath } from "../paths";
import { IssueBadge } from "../ui/badge";
import { DefaultNote, SourcesContext } from "./default-note";
import { DocumentForm } from "./document-form";
import { SideBySide } from "./side-by-side";

/** Its fields are drawn here, a layer at a time. */
const FORM = {
  root: defaultsForm.root,
  sections: [{ id: "main", title: "Defaults", fields: [] }],
};

const ANNOTATOR = { Note: DefaultNote };

interface Choice {
  layer: Environment;
  onChoose(layer: Environment): void;
}

export function DefaultsEditor({
  workspace,
  variables,
  now,
  ...props
}: {
  workspace: string;
  saved: Versioned;
  manages: boolean;
  variables: WorkspaceVariables;
  now: Date;
}) {
  // Kept here, since the form opens anew after a merge.
  const [layer, setLayer] = useState<Environment>("workspace");
  const sources = useMemo(() => ({ ...variables, now }), [variables, now]);
  return (
    <SourcesContext value={sources}>
      <DocumentForm
        {...props}
        form={FORM}
        path={apiPath(workspace, "defaults")}
        noun="defaults"
      >
        {(base) => (
          <>
            <Layers layer={layer} onChoose={setLayer} />
            <SideBySide saved={base} />
          </>
        )}
      </DocumentForm>
    </SourcesContext>
  );
}

function Layers({ layer, onChoose }: Choice) {
  // An error in another layer brings that one to the front.
  const target = useTargetKey(ROOT);
  const wanted = ENVIRONMENTS.find((name) => name === target);
  useEffect(() => {
    if (wanted) onChoose(wanted);
  }, [wanted, onChoose]);

  return (
    <div className="-mt-5 space-y-4">
      <div role="group" aria-label="Layer to edit" className="flex border-b">
        {ENVIRONMENTS.map((name) => (
          <LayerTab
            key={name}
            layer={name}
            current={name === layer}
            onChoose={onChoose}
          />
        ))}
      </div>
      <AnnotatorContext value={ANNOTATOR}>
        <SectionFields
          key={layer}
          section={{ id: layer, title: titleOf(layer), fields: [layer] }}
        />
      </AnnotatorContext>
    </div>
  );
}

function LayerTab({ layer, current, onChoose }: Choice & { current: boolean }) {
  return (
    <button
      type="button"
      aria-pressed={current}
      className={clsx(
        "-mb-px flex h-9 items-center gap-1.5 border-b-2 px-3 text-sm font-medium",
        current
          ? "border-accent"
          : "border-transparent text-muted hover:text-ink",
      )}
      onClick={() => onChoose(layer)}
    >
      {titleOf(layer)}
      <IssueBadge {...useIssueCounts([layer])} />
    </button>
  );
}
