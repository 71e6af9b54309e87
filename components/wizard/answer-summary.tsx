import { answerLines } from "@/forms/wizard/answer-lines";
import type { Progress } from "@/forms/wizard/progress";
import { COMPONENTS_KEY } from "@/lib/blueprints/inputs";
import { childField } from "@/lib/schema/field";
import { useScope } from "../form/scope";
import { Panel } from "../ui/page";
import { Sentence } from "../ui/sentence";
import { useStep } from "./use-step";
import { useWizard } from "./wizard-context";

export function AnswerSummary({ progress }: { progress: Progress }) {
  const { form } = useWizard();
  const { store, readOnly } = useScope();
  const { openFor } = useStep();
  const { steps, inputs, selection, environment } = progress;
  const keys = steps.flatMap(({ fields }) => fields);
  if (keys.length === 0) return null;

  function linesOf(key: string) {
    if (key === COMPONENTS_KEY) {
      return [
        selection?.selected.map(({ title }) => title).join("; ") || "none",
      ];
    }
    const input = inputs.find((one) => one.key === key);
    return answerLines(childField(form.root, key), input?.value);
  }

  return (
    <Panel
      title="Answers"
      description={
        environment === "workspace" ? undefined : `For ${environment}.`
      }
    >
      <dl className="grid gap-x-6 text-sm sm:grid-cols-[minmax(0,1fr)_minmax(0,2fr)] sm:gap-y-1.5">
        {keys.map((key) => {
          const label = childField(form.root, key)?.label;
          return (
            <div key={key} className="contents">
              <dt className="text-muted">{label}</dt>
              <dd className="flex items-start justify-between gap-3 max-sm:mb-2">
                <div className="min-w-0 space-y-1.5 wrap-anywhere">
                  {linesOf(key).map((line, index) => (
                    <p key={index}>
                      <Sentence>{line}</Sentence>
                    </p>
                  ))}
                </div>
                {!readOnly && (
                  <button
                    type="button"
                    className="link -my-0.5 min-h-6 shrink-0 text-xs"
                    onClick={() => {
                      store.focus([key]);
                      openFor({ address: [key] });
                    }}
                  >
                    Change<span className="sr-only"> {label}</span>
                  </button>
                )}
              </dd>
            </div>
          );
        })}
      </dl>
    </Panel>
  );
}
