import { useEffect, useEffectEvent, useId, useState } from "react";
import type { ChangeEvent, KeyboardEvent } from "react";
import {
  EXPECTED,
  typedText,
  typeOf,
  type ValueType,
} from "@/forms/provisioning/typed-text";
import { equal, type Json, type Slot } from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";
import type { Address } from "@/lib/schema/edits";
import { malformed } from "@/lib/schema/issue";
import { IssueList } from "../form/issue-list";
import { useScope } from "../form/scope";
import { plainly } from "../form/use-input";

/** Every edit checks three environments, so typing is saved at its pauses. */
const PAUSE = 250;

export const TYPE_LABELS: Record<ValueType, string> = {
  text: "Text",
  number: "Number",
  boolean: "Boolean",
  list: "List",
};

export interface InputProps {
  name: string;
  address: Address;
  value: Slot;
  /** What describes the value, such as its issues. */
  notesId: string;
  invalid: boolean;
}

export function TypeSelect({
  type,
  onChange,
  ...props
}: {
  type: ValueType;
  onChange(type: ValueType): void;
  id?: string;
  "aria-label"?: string;
}) {
  // The options are the record's keys.
  const choose = (value: string) => onChange(value as ValueType);
  return (
    <select
      {...props}
      className="control w-24 shrink-0"
      value={type}
      onChange={({ target }) => choose(target.value)}
    >
      {Object.entries(TYPE_LABELS).map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

/** One key's value. Text that is not of its type stays here, with a message. */
export function ValueInput({
  name,
  address,
  value,
  notesId,
  invalid,
  like,
}: InputProps & {
  /** Gives a placeholder or a missing value its type. Without it, all is text. */
  like?: ValueType;
}) {
  const { store } = useScope();
  const id = useId();
  const [typed, setTyped] = useState<{ text: string; type: ValueType }>();
  const [left, setLeft] = useState(false);
  const [chosen, setChosen] = useState<ValueType>();
  const loose = value === undefined || /^\{\{.*\}\}$/.test(String(value));
  const type =
    typed?.type ?? (loose ? (chosen ?? like ?? "text") : typeOf(value));
  const text = typed?.text ?? plainly(value);

  const parse = (text: string, as: ValueType) =>
    typedText(text, as, typeOf(getAt(value, [0])));
  function save(next: Json | undefined) {
    if (next === undefined || equal(next, value)) return;
    store.edit({ op: "set", at: address, value: next });
  }
  function finish(given = typed) {
    if (!given) return;
    const next = parse(given.text, given.type);
    save(next);
    setChosen(given.type);
    setTyped(next === undefined ? given : undefined);
    setLeft(next === undefined);
  }

  const flush = useEffectEvent(() => typed && save(parse(text, type)));
  useEffect(() => {
    // Half a list may hold half a secret.
    if (!typed || typed.type === "list") return;
    const timer = setTimeout(() => flush(), PAUSE);
    return () => clearTimeout(timer);
  }, [typed]);
  useEffect(() => () => void flush(), []);

  const refused = left && parse(text, type) === undefined;
  const attributes = {
    "aria-label": name,
    "aria-describedby": `${id} ${notesId}`,
    "aria-invalid": refused || invalid || undefined,
    "data-field": true,
  };
  const multiline = type === "list" || plainly(value).includes("\n");
  const Element = multiline ? "textarea" : "input";
  return (
    <>
      <div className="flex items-start gap-2">
        {typeof value === "boolean" && !typed ? (
          <select
            {...attributes}
            className="control font-mono"
            value={text}
            onChange={({ target }) => save(target.value === "true")}
          >
            <option>true</option>
            <option>false</option>
          </select>
        ) : (
          <Element
            {...attributes}
            className="control field-sizing-content max-h-60 py-1.25 font-mono"
            value={text}
            autoComplete="off"
            autoCapitalize="off"
            spellCheck={false}
            onChange={({ target }: ChangeEvent<{ value: string }>) =>
              setTyped({ text: target.value, type })
            }
            onKeyDown={({ key }: KeyboardEvent) => {
              if (key === "Enter" && !multiline) finish();
            }}
            onBlur={() => finish()}
          />
        )}
        {like && (
          <TypeSelect
            aria-label={`Type of ${name}`}
            type={type}
            onChange={(type) => finish({ text, type })}
          />
        )}
      </div>
      <div id={id} aria-live="polite">
        {refused && (
          <IssueList
            issues={malformed(
              `Enter ${EXPECTED[type]}. This is not saved yet.`,
            )}
          />
        )}
      </div>
    </>
  );
}
