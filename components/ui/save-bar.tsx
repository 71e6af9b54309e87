import type { ReactNode } from "react";
import type { ProblemBody } from "@/lib/server/problem";
import { ConfirmButton } from "./confirm-button";
import { ProblemNotice } from "./notice";

/** The foot of an editor with a working copy. `children` is its Save button. */
export function SaveBar({
  work,
  status,
  problem,
  children,
}: {
  work: { isEdited: boolean; atRisk: boolean; discard(): void };
  /** Shown in place of whether there are edits. */
  status?: string;
  problem?: ProblemBody;
  children: ReactNode;
}) {
  return (
    <div className="sticky bottom-0 z-10 space-y-2 border-t bg-surface py-3">
      {problem && <ProblemNotice problem={problem} />}
      <div className="flex flex-wrap items-center justify-end gap-2">
        <p role="status" className="mr-auto text-sm text-muted">
          {work.atRisk
            ? "This browser has no room to keep your edits. Save before you leave."
            : (status ?? (work.isEdited && "Unsaved edits, kept in this tab"))}
        </p>
        {work.isEdited && (
          <ConfirmButton
            look="quiet"
            question="Discard your edits?"
            consequence="They have not been saved, and cannot be brought back."
            verb="Discard"
            onConfirm={async () => work.discard()}
          >
            Discard
          </ConfirmButton>
        )}
        {children}
      </div>
    </div>
  );
}
