import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { Upload } from "lucide-react";
import { useRef } from "react";
import type { GitLayer } from "@/lib/server/deploio/git-layer";
import { api, problemOf } from "../api";
import { useEditor } from "../editor/editor-context";
import { Button } from "../ui/button";
import { CodeBlock } from "../ui/code-block";
import { ConfirmButton } from "../ui/confirm-button";
import { Notice, ProblemNotice } from "../ui/notice";
import { Panel } from "../ui/page";
import { Sentence } from "../ui/sentence";
import { Time } from "../ui/time";
import { useInheritance, useResourcePath } from "./use-inheritance";

/** The uploaded copy of an application's `.deploio.yaml`. */
export function GitLayerPanel() {
  const { canEdit } = useEditor();
  const path = useResourcePath("git-layer");
  const queries = useQueryClient();
  const picker = useRef<HTMLInputElement>(null);
  const inheritance = useInheritance();
  const uploaded = inheritance.data?.below.some(
    ({ id, state }) => id === "git" && state === "present",
  );

  async function refresh() {
    await inheritance.refetch();
    await queries.invalidateQueries({ queryKey: [path] });
  }
  const upload = useMutation({
    mutationFn: (file: File) => api<{ warnings: string[] }>("PUT", path, file),
    onSuccess: refresh,
  });
  const warnings = upload.data?.warnings ?? [];

  async function remove() {
    await api("DELETE", path);
    upload.reset();
    await inheritance.refetch();
  }

  return (
    <Panel
      title="The repository's .deploio.yaml"
      description="Deploio reads the file in the repository when it builds. A copy that you upload only informs this page, and changes nothing that runs."
      actions={
        canEdit && (
          <div className="flex gap-2">
            <input
              ref={picker}
              type="file"
              hidden
              aria-label="A copy of .deploio.yaml"
              onChange={({ target }) => {
                const [file] = target.files ?? [];
                if (file) upload.mutate(file);
                // So that the same file can be chosen again, once it is corrected.
                target.value = "";
              }}
            />
            <Button
              busy={upload.isPending}
              onClick={() => picker.current?.click()}
            >
              <Upload /> {uploaded ? "Replace…" : "Upload a copy…"}
            </Button>
            {uploaded && (
              <ConfirmButton
                look="quiet"
                question="Remove the copy of .deploio.yaml?"
                consequence="This page will no longer count its settings. The application and its repository stay as they are."
                verb="Remove"
                onConfirm={remove}
              >
                Remove the copy
              </ConfirmButton>
            )}
          </div>
        )
      }
    >
      {upload.error && <ProblemNotice problem={problemOf(upload.error)} />}
      {warnings.length > 0 && (
        <Notice tone="warning" role="status" title="Uploaded, with warnings">
          <ul className="space-y-1">
            {warnings.map((warning) => (
              <li key={warning}>
                <Sentence>{warning}</Sentence>
              </li>
            ))}
          </ul>
        </Notice>
      )}
      {uploaded ? (
        <Copy path={path} />
      ) : (
        <p className="text-sm text-muted">
          No copy is uploaded, so the values above leave out whatever the file
          sets.
        </p>
      )}
    </Panel>
  );
}

function Copy({ path }: { path: string }) {
  const { data, error } = useQuery({
    queryKey: [path],
    queryFn: () => api<GitLayer>("GET", path),
    meta: { live: true },
    gcTime: 0,
  });
  if (error) return <ProblemNotice problem={problemOf(error)} />;
  if (!data) return null;
  return (
    <div className="space-y-2">
      <CodeBlock label="The settings of .deploio.yaml">{data.text}</CodeBlock>
      <p className="text-xs text-muted">
        Uploaded by {data.author}, <Time value={data.createdAt} />. Comments and
        the values of secrets are not kept.
      </p>
    </div>
  );
}
