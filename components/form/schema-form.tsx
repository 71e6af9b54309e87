"use client";

import { useEffect, useState, type ReactNode, type SubmitEvent } from "react";
import type * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { initialValue, type Context } from "@/lib/schema/field";
import type { Form } from "@/lib/schema/form";
import type { ProblemBody } from "@/lib/server/problem";
import { problemOf } from "../api";
import { Button } from "../ui/button";
import { useHydrated } from "../ui/hydrated";
import { Notice, ProblemNotice } from "../ui/notice";
import { IssueLinks } from "./issue-links";
import { FormScope, useScope, useStore, useTargetKey } from "./scope";
import { ROOT, SectionFields } from "./section-fields";
import { StepRail } from "./step-rail";
import { FormStore } from "./store";
import { forget, useRemembered } from "./use-remembered";

export interface FormActions<Value> {
  /** Validates, then runs `action` and shows any refusal where it belongs. */
  run(action: (value: Value) => Promise<unknown>): Promise<boolean>;
}

interface Props<Schema extends z.ZodType> {
  form: Form<Schema>;
  initial?: JsonObject;
  context?: Context;
  submitLabel: string;
  onSubmit(value: z.infer<Schema>): Promise<unknown>;
  /** Translates the server's pointers, if the request is not the form's value. */
  mapPointer?(pointer: string): string;
  /** Names the form, to bring its answers back after a reload. */
  remember?: string;
  apiBase?: string;
  /** Why the user may only read it. Shown in place of the buttons. */
  locked?: string;
  autoFocus?: boolean;
  /** More buttons, beside the one that submits. */
  actions?(actions: FormActions<z.infer<Schema>>): ReactNode;
  /** Shown above the fields. */
  lead?: ReactNode;
  /** Shown between the fields and the buttons. */
  children?: ReactNode;
}

/** A whole form with its errors and buttons. Several sections become steps. */
export function SchemaForm<Schema extends z.ZodType>(props: Props<Schema>) {
  const { form, context = {}, initial = initialValue(form.root) } = props;
  const [store] = useState(() => new FormStore(form, context, { initial }));
  useRemembered(store, props.remember);
  useEffect(() => {
    if (props.autoFocus)
      store.focus(store.form.sections[0]?.fields.slice(0, 1));
  }, [store, props.autoFocus]);
  return (
    <FormScope
      store={store}
      apiBase={props.apiBase}
      readOnly={props.locked !== undefined}
    >
      <Steps {...props} />
    </FormScope>
  );
}

function Steps<Schema extends z.ZodType>(props: Props<Schema>) {
  const { store } = useScope();
  const { sections } = store.form;
  const [step, setStep] = useState(0);
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<ProblemBody>();
  const hydrated = useHydrated();

  const target = useTargetKey(ROOT) ?? "";
  const targetStep = sections.findIndex(({ fields }) =>
    fields.includes(target),
  );
  if (targetStep >= 0 && targetStep !== step) setStep(targetStep);
  const section = sections[step];
  const isLast = step === sections.length - 1;

  function passes(fields?: string[]): boolean {
    store.showErrors([]);
    const error = store.issues.errors.find(
      ({ address: [key = ""] }) => !fields || fields.includes(key),
    );
    store.reveal(error !== undefined);
    if (error) store.focus(error.address);
    return !error;
  }

  async function run(action: (value: z.infer<Schema>) => Promise<unknown>) {
    setProblem(undefined);
    if (!passes()) return false;
    try {
      // The draft has just passed this very schema.
      await action(store.spec as z.infer<Schema>);
      return true;
    } catch (error) {
      const problem = problemOf(error);
      const [first] = store.showErrors(
        (problem.errors ?? []).map(({ pointer, message }) => ({
          pointer: props.mapPointer?.(pointer) ?? pointer,
          message,
        })),
      );
      store.reveal();
      const [key = ""] = first?.address ?? [];
      const isShown = sections.some(({ fields }) => fields.includes(key));
      if (first && isShown) store.focus(first.address);
      else setProblem(problem);
      return false;
    }
  }

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    if (!isLast) {
      if (passes(section?.fields))
        store.focus(sections[step + 1]?.fields.slice(0, 1));
    } else if (!busy) {
      setBusy(true);
      if (await run(props.onSubmit)) forget(props.remember);
      setBusy(false);
    }
  }

  return (
    <form method="post" noValidate onSubmit={submit} className="space-y-5">
      {sections.length > 1 && <StepRail steps={sections} current={step} />}
      {section?.description && (
        <p className="text-sm text-muted">{section.description}</p>
      )}
      {props.lead}
      {section && <SectionFields key={section.id} section={section} />}
      <ErrorSummary fields={section?.fields ?? []} />
      {props.children}
      {problem && <ProblemNotice problem={problem} />}
      {props.locked ? (
        <p className="text-sm text-muted">{props.locked}</p>
      ) : (
        <div className="flex flex-wrap justify-end gap-2">
          {step > 0 && (
            <Button
              look="quiet"
              className="mr-auto"
              onClick={() =>
                store.focus(sections[step - 1]?.fields.slice(0, 1))
              }
            >
              Back
            </Button>
          )}
          {props.actions?.({ run })}
          <Button type="submit" look="primary" busy={busy} disabled={!hydrated}>
            {isLast ? props.submitLabel : "Continue"}
          </Button>
        </div>
      )}
    </form>
  );
}

/** One error needs no summary: the focus is already on it. */
function ErrorSummary({ fields }: { fields: string[] }) {
  const revealed = useStore((store) => store.revealed);
  const errors = useStore((store) => store.issues).errors.filter(
    ({ address: [key = ""] }) => fields.includes(key),
  );
  if (!revealed || errors.length < 2 || fields.length < 4) return null;
  return (
    <Notice tone="error" title={`${errors.length} fields need attention`}>
      <IssueLinks issues={errors} />
    </Notice>
  );
}
