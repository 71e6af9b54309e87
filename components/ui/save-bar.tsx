import type { ComponentProps } from "react";
import { count } from "@/lib/schema/messages";
import type { ProblemBody } from "@/lib/server/problem";
import { Button } from "./button";
import { ConfirmButton } from "./confirm-button";
import { ProblemNotice } from "./notice";
import type { Risk } from "./use-unsaved-edits";

interface Work {
  isEdited: boolean;
  atRisk: Risk | undefined;
  discard(): void;
}

function statusOf({ atRisk, isEdited }: Work, errors: number) {
  if (atRisk === "no-room")
    return "This browser has no room to keep your edits. Save before you leave.";
  if (errors > 0) return `${count(errors, "error")} to fix`;
  if (atRisk === "secrets")
    return "A sample may hold secrets, so this tab does not keep it. Save before you leave.";
  return isEdited ? "Unsaved edits, kept in this tab" : "";
}

export function SaveBar({
  work,
  errors,
  problem,
  ...button
}: ComponentProps<typeof Button> & {
  work: Work;
  errors: number;
  problem: ProblemBody | undefined;
}) {
  return (
    <div className="sticky bottom-0 z-10 space-y-2 border-t bg-surface py-3">
      {problem && <ProblemNotice problem={problem} />}
      <div className="flex flex-wrap items-center justify-end gap-2">
        <p role="status" className="mr-auto text-sm text-muted">
          {statusOf(work, errors)}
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
        <Button look="primary" {...button} />
      </div>
    </div>
  );
}
