import { useRouter } from "next/navigation";
import { useTransition } from "react";
import { count } from "@/lib/schema/messages";
import { useScope, useStore } from "../form/scope";
import { Button } from "../ui/button";
import { ConfirmButton } from "../ui/confirm-button";
import { useEditor } from "./editor-context";
import { SaveState } from "./save-state";
import { UndoButtons } from "./undo-buttons";
import { useSection } from "./use-section";

export function ActionBar({ pending }: { pending: number }) {
  const { session, href, canEdit } = useEditor();
  const { store } = useScope();
  const { openFor } = useSection();
  const router = useRouter();
  const [opening, startOpening] = useTransition();
  const untouched = useStore(({ spec, base }) => spec === base);
  const errors = useStore(({ issues, revealed }) =>
    revealed ? issues.errors.length : 0,
  );

  async function review() {
    const unsaved = await store.unsaved();
    if (unsaved) return store.focus(unsaved);
    store.showErrors([]);
    const [error] = store.issues.errors;
    store.reveal(error !== undefined);
    if (error) {
      openFor(error);
      return store.focus(error.address);
    }
    startOpening(async () => {
      if (!(await session.sync())) return;
      startOpening(() =>
        router.push(`${href("review")}?draft=${session.state.position}`),
      );
    });
  }

  return (
    <div className="sticky bottom-0 z-20 col-span-full flex min-h-14 items-center gap-2 border-t bg-surface px-4 py-2 md:px-8">
      <p role="status" className="flex-1 text-sm text-muted">
        {errors > 0 ? (
          <span className="text-error">
            Fix {count(errors, "error")} to review
          </span>
        ) : (
          <span className="text-ink">
            {pending > 0
              ? count(pending, "pending change")
              : "No pending changes"}
          </span>
        )}
        {canEdit ? (
          <SaveState untouched={untouched} />
        ) : (
          " · You may view this resource, but not edit it"
        )}
      </p>
      <UndoButtons openFor={openFor} />
      <ConfirmButton
        disabled={untouched || !canEdit}
        question="Discard the draft?"
        consequence="All its edits go, whoever made them. What has been applied stays as it is."
        verb="Discard draft"
        onConfirm={() => session.discard().then(() => store.reveal(false))}
      >
        Discard
      </ConfirmButton>
      <Button
        look="primary"
        disabled={untouched || !canEdit}
        busy={opening}
        onClick={review}
      >
        Review
      </Button>
    </div>
  );
}
