import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import type { Exported, ExportFormatSummary } from "@/lib/server/api/transfer";
import type { Listing } from "@/lib/server/extensions/schemas";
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

const TEMPLATE = "template:";

export default function ExportDialog({ onClose }: { onClose(): void }) {
  const { workspace, resource, form, session } = useEditor();
  const spec = useDraftSpec();
  const { name } = session.store.context;
  const [format, setFormat] = useState("json");
  const path =
    apiPath(workspace, "forms", form.kind, "export") +
    `?resource=${resource.name}`;

  const formats = useQuery({
    queryKey: [path],
    queryFn: () => allItems<ExportFormatSummary>(path),
  });
  const templatesPath = `${apiPath(workspace, "extensions")}?type=template`;
  const templates = useQuery({
    queryKey: [templatesPath],
    queryFn: () => allItems<Listing>(templatesPath),
    gcTime: 0,
  });
  const [target, request] = format.startsWith(TEMPLATE)
    ? [
        apiPath(
          workspace,
          "templates",
          format.slice(TEMPLATE.length),
          "render",
        ),
        { spec, resource: resource.name },
      ]
    : [`${path}&format=${format}`, { spec, name }];
  const file = useQuery({
    queryKey: [target, request],
    queryFn: () => api<Exported>("POST", target, request),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const { data } = file;
  const failed = [file, formats, templates].find((query) => query.error);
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
          options={[
            ...(formats.data ?? [])
              .filter(({ part }) => !part || spec[part] !== undefined)
              .map(({ id, label }) => ({ value: id, label })),
            ...(templates.data ?? [])
              .filter(({ state }) => state === "in-use")
              .map(({ name }) => ({
                value: TEMPLATE + name,
                label: `Template: ${name}`,
              })),
          ]}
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
