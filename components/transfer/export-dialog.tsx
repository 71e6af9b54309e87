import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import type { Exported, ExportFormatSummary } from "@/lib/server/api/transfer";
import { allItems, api, problemOf } from "../api";
import { useEditor } from "../editor/editor-context";
import { apiPath } from "../paths";
import { Button } from "../ui/button";
import { CodeBlock } from "../ui/code-block";
import { Dialog } from "../ui/dialog";
import { ProblemNotice } from "../ui/notice";
import { LabelledSelect } from "./labelled-select";
import { saveFile } from "./save-file";
import { useDraftSpec } from "./use-draft-spec";
import { Warnings } from "./warnings";

export default function ExportDialog({ onClose }: { onClose(): void }) {
  const { workspace, form, session } = useEditor();
  const spec = useDraftSpec();
  const { name } = session.store.context;
  const [format, setFormat] = useState("json");
  const path = apiPath(workspace, "forms", form.kind, "export");

  const formats = useQuery({
    queryKey: [path],
    queryFn: () => allItems<ExportFormatSummary>(path),
  });
  const file = useQuery({
    queryKey: [path, format, name, spec],
    queryFn: () =>
      api<Exported>("POST", `${path}?format=${format}`, { spec, name }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const { data } = file;
  const failed = [file, formats].find((query) => query.error);
  const problem = failed && problemOf(failed.error);

  return (
    <Dialog
      title="Export"
      description="The draft as it is now, with any edits that are not applied yet."
      onClose={onClose}
    >
      <div className="space-y-4">
        <LabelledSelect
          label="Format"
          options={(formats.data ?? [])
            .filter(({ part }) => !part || spec[part] !== undefined)
            .map(({ id, label }) => ({ value: id, label }))}
          value={format}
          onChange={setFormat}
        />
        {problem && (
          <ProblemNotice problem={problem}>
            {problem.status !== 422 && (
              <Button onClick={() => failed.refetch()}>Try again</Button>
            )}
          </ProblemNotice>
        )}
        {data && (
          <div
            inert={file.isPlaceholderData}
            className="space-y-4 inert:opacity-50"
          >
            <Warnings warnings={data.warnings} />
            <CodeBlock label={data.filename}>{data.text}</CodeBlock>
          </div>
        )}
        <div className="flex justify-end gap-2">
          <Button onClick={onClose}>Done</Button>
          <Button
            look="primary"
            disabled={file.isError}
            busy={file.isPending || file.isPlaceholderData}
            onClick={() => data && saveFile(data.filename, data.text)}
          >
            Download
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
