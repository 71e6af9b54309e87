import { useState, type ReactNode } from "react";
import type { Change, Plan } from "@/lib/server/changes/schemas";
import type { Resource } from "@/lib/server/resources/resources";
import { api, problemOf } from "../api";
import { useEditor } from "../editor/editor-context";
import { apiPath } from "../paths";
import { FileChoice } from "../transfer/file-choice";
import type { Proposer } from "./review-actions";

/** Asks for a file, and proposes it as the resource's new text. */
export function UploadSource({
  children,
}: {
  children(proposer: Proposer): ReactNode;
}) {
  const { workspace, resource } = useEditor();
  const [chosen, setChosen] = useState<{ file: File; bytes: Blob }>();

  // A copy, so that what is applied is what was reviewed, whatever is saved since.
  async function choose(file?: File) {
    setChosen(file && { file, bytes: new Blob([await file.arrayBuffer()]) });
  }

  function put<T>(options: Record<string, string>) {
    const path = apiPath(workspace, "resources", resource.name, "file");
    const query = new URLSearchParams(options);
    return api<T>("PUT", `${path}?${query}`, chosen?.bytes);
  }

  const proposer: Proposer = {
    plan: (options) =>
      put<Plan>({ ...options, dryRun: "true" }).then(
        (plan) => ({ plan }),
        (error) => ({ problem: problemOf(error) }),
      ),
    apply: (options) =>
      put<Change | Resource>(options).then(
        (body) => ({
          change: "id" in body ? body.id : (body.status.change ?? ""),
        }),
        (error) => {
          const problem = problemOf(error);
          // A change that began and failed has a journal to show.
          const { change } = problem;
          return typeof change === "string" ? { change } : { problem };
        },
      ),
  };

  return (
    <>
      <p className="text-sm text-muted">
        It replaces the whole file, comments included, and must be in the same
        format. Nothing is written until you apply it.
      </p>
      <FileChoice file={chosen?.file} onFile={choose} />
      {chosen && children(proposer)}
    </>
  );
}
