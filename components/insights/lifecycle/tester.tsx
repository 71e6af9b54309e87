import { clsx } from "clsx";
import { useId, useMemo, useState, type ComponentProps } from "react";
import { useEditor } from "@/components/editor/editor-context";
import type { Settled } from "@/components/editor/use-settled";
import { Sentence } from "@/components/ui/sentence";
import {
  exampleQuestion,
  readQuestion,
  type Question,
} from "@/forms/bucket/lifecycle/question";
import { fateOf } from "@/forms/bucket/lifecycle/simulate";
import { FateDetails } from "./fate";

export function LifecycleTester({ spec }: Settled) {
  const [now] = useState(Date.now);
  const [typed, setTyped] = useTyped();
  // A box that was never typed in follows the rules as they change.
  const { question, errors, fate } = useMemo(() => {
    const question = { ...exampleQuestion(spec, now), ...typed };
    const { query, errors } = readQuestion(question);
    return { question, errors, fate: query && fateOf(spec, query) };
  }, [spec, now, typed]);

  const box = (name: keyof Question) => ({
    value: question[name],
    error: errors[name],
    onText: (text: string) => setTyped({ ...typed, [name]: text }),
  });

  return (
    <div className="space-y-3 text-sm">
      <div className="grid grid-cols-2 gap-2">
        <Box label="Object key" wide {...box("key")} />
        <Box label="Written (UTC)" type="date" {...box("written")} />
        <Box label="Size" placeholder="5 MiB" {...box("size")} />
        <Box label="Object tags" placeholder="team=web" wide {...box("tags")} />
      </div>
      {fate && <FateDetails {...{ fate, now }} />}
    </div>
  );
}

/** What was typed, which outlasts a change of tab and a reload. */
function useTyped() {
  const key = `formwork:lifecycle:${useEditor().href()}`;
  const [typed, setTyped] = useState<Partial<Question>>(() =>
    JSON.parse(sessionStorage.getItem(key) ?? "{}"),
  );
  function remember(next: Partial<Question>) {
    setTyped(next);
    sessionStorage.setItem(key, JSON.stringify(next));
  }
  return [typed, remember] as const;
}

function Box({
  label,
  wide,
  error,
  onText,
  ...input
}: ComponentProps<"input"> & {
  label: string;
  wide?: boolean;
  error?: string;
  onText(text: string): void;
}) {
  const id = useId();
  return (
    <div className={clsx(wide && "col-span-2")}>
      <label htmlFor={id} className="text-xs font-medium">
        {label}
      </label>
      <input
        id={id}
        className={clsx("control block", wide && "font-mono")}
        autoComplete="off"
        spellCheck={false}
        aria-invalid={error !== undefined}
        aria-describedby={error && `${id}-error`}
        onChange={({ target }) => onText(target.value)}
        {...input}
      />
      {error && (
        <p id={`${id}-error`} className="mt-1 text-xs text-error">
          <Sentence>{error}</Sentence>
        </p>
      )}
    </div>
  );
}
