import { useRouter } from "next/navigation";
import { useEffect } from "react";
import { ChangeProgress, useChange } from "../changes/change-progress";
import { useEditor } from "../editor/editor-context";
import { pagePath } from "../paths";
import { Button, ButtonLink } from "../ui/button";
import { ShowInForm } from "./refusal";

/** A change from the moment it is applied until it has ended. */
export function Outcome({ id }: { id: string }) {
  const { workspace, session, href } = useEditor();
  const router = useRouter();
  const query = useChange(workspace, id);
  const { state = "running", failure, plan } = query.data ?? {};

  useEffect(() => {
    if (state === "running") return;
    void session.sync();
    router.refresh();
  }, [state, session, router]);

  function reviewAgain() {
    const query = new URLSearchParams(location.search);
    query.delete("change");
    router.replace(`?${query}`);
  }

  // Outside edits shift rows, so the server's pointers may not be the draft's.
  const errors = plan?.outside.length === 0 && failure?.errors;
  return (
    <>
      <ChangeProgress query={query} />
      <div className="flex flex-wrap items-center justify-end gap-2">
        {state === "awaiting-approval" && (
          <ButtonLink look="primary" href={pagePath(workspace, "changes", id)}>
            Open the request
          </ButtonLink>
        )}
        {state === "applied" && (
          <>
            <ButtonLink href={href("history")}>See the history</ButtonLink>
            <ButtonLink look="primary" href={href()}>
              Done
            </ButtonLink>
          </>
        )}
        {["failed", "rejected", "withdrawn"].includes(state) && (
          <>
            <p className="mr-auto text-sm text-muted">Your draft is kept.</p>
            {errors && <ShowInForm errors={errors} />}
            <Button onClick={reviewAgain}>Review again</Button>
          </>
        )}
      </div>
    </>
  );
}
