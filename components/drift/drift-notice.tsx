import { useQuery } from "@tanstack/react-query";
import type { Drift } from "@/lib/server/drift/schemas";
import { api } from "../api";
import { useEditor } from "../editor/editor-context";
import { apiPath } from "../paths";
import { Differences } from "../review/differences";
import { Button, ButtonLink } from "../ui/button";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";

/** Checks on opening a resource, on coming back to it, and after each change. */
export function useDrift() {
  const { workspace, resource } = useEditor();
  const { name, status } = resource;
  return useQuery({
    queryKey: ["drift", workspace, name, status.change, status.state],
    queryFn: () =>
      api<Drift>("POST", apiPath(workspace, "resources", name, "drift")),
    staleTime: 30_000,
    gcTime: 0,
  });
}

export function DriftNotice() {
  const { href, canEdit } = useEditor();
  const { data: drift, refetch, isFetching } = useDrift();
  const resolve = (verb: string, label: string) =>
    canEdit && (
      <ButtonLink href={`${href("review")}?drift=${verb}`} prefetch={false}>
        {label}
      </ButtonLink>
    );

  switch (drift?.state) {
    case "drifted":
      return (
        <Notice tone="warning" role="status" title="Changed outside Formwork">
          <div className="space-y-3">
            <p>
              Live state differs from revision {drift.revision}, which the form
              shows. Your next change keeps these edits, unless you revert them.
            </p>
            <Differences differences={drift.differences} limit={3} />
            <div className="flex flex-wrap gap-2 empty:hidden">
              {resolve("accept", "Accept…")}
              {resolve("revert", "Revert…")}
            </div>
          </div>
        </Notice>
      );
    case "missing":
      return (
        <Notice
          tone="warning"
          role="status"
          title="It no longer exists at its provider"
        >
          <p className="mb-3">
            Create it again from revision {drift.revision}, or remove it here
            too.
          </p>
          {resolve("revert", "Create it again…")}
        </Notice>
      );
    case "unreadable":
      return (
        <Notice
          tone="warning"
          role="status"
          title="Live state could not be read"
        >
          <p className="mb-3">
            <Sentence>{drift.message ?? ""}</Sentence>
          </p>
          <Button busy={isFetching} onClick={() => refetch()}>
            Check again
          </Button>
        </Notice>
      );
    default:
      return null;
  }
}
