import { useEffect, useState } from "react";
import type { Progress } from "@/forms/wizard/progress";
import type { Issue } from "@/lib/schema/issue";
import { count } from "@/lib/schema/messages";
import { useSessionState } from "../editor/live-draft";
import { IssueLinks } from "../form/issue-links";
import { useScope, useStore } from "../form/scope";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { Loading } from "../ui/page";
import { AnswerSummary } from "./answer-summary";
import { PlanReview } from "./plan-review";
import { errorsIn, useStep } from "./use-step";
import { useWizard } from "./wizard-context";

export function ReviewStep() {
  const { canEdit, outdated, progress } = useWizard();
  const { steps, openFor } = useStep();
  const issues = useStore((store) => store.issues);
  const warnings = issues.all.filter(
    ({ severity, address: [key] }) =>
      severity === "warning" && progress.inputs.some((one) => one.key === key),
  );

  return (
    <div className="space-y-4">
      {warnings.length > 0 && (
        <div className="card p-4">
          <IssueLinks issues={warnings} onFollow={openFor} />
        </div>
      )}
      {canEdit && !outdated && !progress.fault ? (
        <HeldReview errors={errorsIn(issues, steps)} />
      ) : (
        <AnswerSummary progress={progress} />
      )}
      {!canEdit && (
        <p className="text-sm text-muted">
          The plan shows on the deployment&apos;s page once an editor has
          submitted these answers.
        </p>
      )}
    </div>
  );
}

const draftOf = (position: string) => position.split(".")[0];

/** A colleague's edits do not change the review under its reader. The user's own do. */
function HeldReview({ errors }: { errors: Issue[] }) {
  const { session, progress } = useWizard();
  const { store } = useScope();
  const { openFor } = useStep();
  const { position, saving, problem } = useSessionState();
  const [held, setHeld] = useState<{ position: string; progress: Progress }>();
  const [synced, setSynced] = useState(false);
  const [submitting, setSubmitting] = useState(false);

  useEffect(() => {
    // The server is about to be asked again.
    store.showErrors([]);
    // A secret that was typed a moment ago may still be on its way.
    void store
      .unsaved()
      .then(() => session.sync())
      .then(() => setSynced(true));
  }, [store, session]);

  const replaced = held && draftOf(held.position) !== draftOf(position);
  const isReady = synced && !saving && errors.length === 0;
  if (held && !submitting && (saving || replaced)) setHeld(undefined);
  if (!held && isReady) setHeld({ position, progress });
  const isBehind = held && held.position !== position;

  if (synced && errors.length > 0 && !isBehind) {
    const title = `Fix ${count(errors.length, "error")} to see the plan`;
    return (
      <Notice tone="error" title={title}>
        <IssueLinks issues={errors} onFollow={openFor} />
      </Notice>
    );
  }
  if (!held) {
    return problem ? (
      <Notice tone="warning">
        The plan is made once your edits are saved.
      </Notice>
    ) : (
      <Loading>Saving…</Loading>
    );
  }
  return (
    <>
      {isBehind && !submitting && (
        <Notice
          tone="accent"
          role="status"
          title="The answers were edited since this review"
        >
          <p>
            Those edits are not part of it, and stay in the draft if you deploy.
          </p>
          <Button className="mt-2" onClick={() => setHeld(undefined)}>
            Review them too
          </Button>
        </Notice>
      )}
      <PlanReview key={held.position} {...held} onSubmitting={setSubmitting} />
    </>
  );
}
