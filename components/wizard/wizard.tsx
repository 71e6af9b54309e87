"use client";

import { useEffect, useRef } from "react";
import { COMPONENTS_STEP, REVIEW_STEP } from "@/forms/wizard/progress";
import type { Section } from "@/lib/schema/form";
import { useScope, useStore } from "../form/scope";
import { useHydrated } from "../ui/hydrated";
import { Sentence } from "../ui/sentence";
import { ComponentChoice } from "./component-choice";
import { WizardNotices } from "./notices";
import { ProgressRail } from "./progress-rail";
import { Question } from "./question";
import { ReviewStep } from "./review-step";
import { StepBar, STEP_FORM } from "./step-bar";
import { errorsIn, useStep } from "./use-step";
import { WizardHeader } from "./wizard-header";

export function Wizard() {
  const { step, index, steps } = useStep();
  const heading = useHeadingFocus(step?.id);
  if (!step) return null;
  return (
    <div className="flex flex-1 flex-col">
      <WizardHeader />
      <div className="grid flex-1 grid-cols-1 content-start gap-x-10 gap-y-5 px-4 py-5 md:px-8 lg:grid-cols-[13rem_minmax(0,48rem)]">
        <ProgressRail />
        <section aria-labelledby="step-title" className="space-y-5">
          <div>
            <p className="text-xs text-muted">
              Step {index + 1} of {steps.length}
            </p>
            <h2
              id="step-title"
              ref={heading}
              tabIndex={-1}
              className="scroll-mt-60 text-lg font-semibold outline-none"
            >
              {step.title}
            </h2>
            {step.description && (
              <p className="mt-1 text-sm text-muted">
                <Sentence>{step.description}</Sentence>
              </p>
            )}
          </div>
          <WizardNotices />
          {step.id === REVIEW_STEP ? <ReviewStep /> : <Questions step={step} />}
        </section>
      </div>
      <StepBar />
    </div>
  );
}

/** A new step is announced from its top, unless a field has asked for the focus. */
function useHeadingFocus(id: string | undefined) {
  const { store } = useScope();
  const heading = useRef<HTMLHeadingElement>(null);
  const shown = useRef(id);
  useEffect(() => {
    if (shown.current === id) return;
    shown.current = id;
    if (store.target) return;
    store.reveal(false);
    heading.current?.focus();
  }, [id, store]);
  return heading;
}

function Questions({ step }: { step: Section }) {
  const { store, readOnly } = useScope();
  const { steps, index, open } = useStep();
  const generation = useStore((store) => store.generation);

  async function goOn() {
    const unsaved = await store.unsaved();
    if (unsaved) return store.focus(unsaved);
    store.showErrors([]);
    const [error] = readOnly ? [] : errorsIn(store.issues, [step]);
    store.reveal(error !== undefined);
    if (error) store.focus(error.address);
    else open(steps[index + 1]);
  }

  return (
    <form
      id={STEP_FORM}
      method="post"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        void goOn();
      }}
    >
      {/* Until the scripts run, anything typed would be lost. */}
      <fieldset
        key={`${step.id} ${generation}`}
        disabled={!useHydrated()}
        className="flex flex-col gap-6"
      >
        {step.id === COMPONENTS_STEP ? (
          <ComponentChoice />
        ) : (
          step.fields.map((name) => <Question key={name} name={name} />)
        )}
      </fieldset>
    </form>
  );
}
