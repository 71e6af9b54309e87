import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { toolsOf } from "@/forms/plain";
import type { ImportMode } from "@/lib/schema/tools";
import { problemOf } from "../api";
import { useEditor } from "../editor/editor-context";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Notice, ProblemNotice } from "../ui/notice";
import { Sentence } from "../ui/sentence";
import { ImportPreview } from "./import-preview";
import { ImportSource } from "./import-source";
import { LabelledSelect } from "./labelled-select";
import { useImport } from "./use-import";

export default function ImportDialog({
  files,
  onFiles,
  onClose,
}: {
  files: File[];
  onFiles(files: File[]): void;
  onClose(): void;
}) {
  const { form, session } = useEditor();
  const [text, setText] = useState("");
  const [into, setInto] = useState<string>();
  const [mode, setMode] = useState<ImportMode>("add");
  const [file] = files;
  const { result, error, isReading, retry } = useImport(file ?? text, into);
  const problem = error && problemOf(error);

  const { data: transfer } = useQuery({
    queryKey: ["transfer", form.kind],
    queryFn: async () => (await toolsOf(form)).transfer,
  });
  const destinations = transfer?.destinations;
  const destination = result?.imported.into ?? (isReading ? into : undefined);

  return (
    <Dialog
      title="Import"
      description={<Sentence>{transfer?.accepts ?? "…"}</Sentence>}
      onClose={onClose}
    >
      <div className="space-y-4">
        <ImportSource {...{ file, text, onFiles }} onText={setText} />
        {files.length > 1 && (
          <Notice tone="accent">
            Only the first of {files.length} files is read. Import the others
            one at a time.
          </Notice>
        )}
        {destinations && destination && (
          <LabelledSelect
            label={destinations.label}
            options={[
              ...new Set([...destinations.of(session.store.spec), destination]),
            ].map((value) => ({ value }))}
            value={destination}
            onChange={setInto}
          />
        )}
        {problem && (
          <ProblemNotice problem={problem}>
            {![413, 422].includes(problem.status) && (
              <Button onClick={retry}>Try again</Button>
            )}
          </ProblemNotice>
        )}
        {result ? (
          <ImportPreview {...result} {...{ mode, onClose }} onMode={setMode} />
        ) : (
          <div className="flex justify-end gap-2">
            <Button onClick={onClose}>Cancel</Button>
            <Button look="primary" disabled={!isReading} busy={isReading}>
              {isReading ? "Reading…" : "Add to draft"}
            </Button>
          </div>
        )}
      </div>
    </Dialog>
  );
}
