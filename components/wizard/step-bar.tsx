import { clsx } from "clsx";
import { REVIEW_STEP } from "@/forms/wizard/progress";
import { SaveState } from "../editor/save-state";
import { UndoButtons } from "../editor/undo-buttons";
import { useScope, useStore } from "../form/scope";
import { Button } from "../ui/button";
import { ConfirmButton } from "../ui/confirm-button";
import { useHydrated } from "../ui/hydrated";
import { useStep } from "./use-step";
import { useWizard } from "./wizard-context";

/** The ID of the form that holds a step's questions. */
export const STEP_FORM = "wizard-step";

export function StepBar() {
  const { canEdit } = useWizard();
  const { steps, index, open, openFor } = useStep();
  const untouched = useStore(({ spec, base }) => spec === base);
  const hydrated = useHydrated();
  const next = steps[index + 1];

  return (
    <div
      className={clsx(
        "flex min-h-14 flex-wrap items-center justify-end gap-2 border-t bg-surface px-4 py-2 md:px-8",
        // On the review, Back must not pass for the way ahead.
        next && "sticky bottom-0 z-20",
      )}
    >
      <p
        role="status"
        className="flex-1 basis-full text-sm text-muted sm:basis-0"
      >
        {canEdit ? (
          <>
            Nothing changes until you deploy
            <SaveState untouched={untouched} />
          </>
        ) : (
          "You may follow this deployment, but not edit it"
        )}
      </p>
      {canEdit && (
        <>
          <UndoButtons openFor={openFor} />
          <Discard untouched={untouched} />
        </>
      )}
      {index > 0 && (
        <Button onClick={() => open(steps[index - 1])}>Back</Button>
      )}
      {next && (
        <Button
          type="submit"
          form={STEP_FORM}
          look="primary"
          disabled={!hydrated}
        >
          {next.id === REVIEW_STEP ? "Review" : "Continue"}
        </Button>
      )}
    </div>
  );
}

function Discard({ untouched }: { untouched: boolean }) {
  const { session, run } = useWizard();
  const { store } = useScope();
  return (
    <ConfirmButton
      look="quiet"
      disabled={untouched}
      question="Discard the edited answers?"
      consequence={
        run
          ? "They go back to those last submitted, whoever edited them. What has been deployed stays as it is."
          : "Every question goes back to its default, whoever answered it."
      }
      verb="Discard answers"
      onConfirm={() => session.discard().then(() => store.reveal(false))}
    >
      Discard
    </ConfirmButton>
  );
}
