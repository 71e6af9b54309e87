import { useMemo, useRef } from "react";
import { sourcesOf } from "@/forms/wizard/sources";
import { stableText, type Json, type Slot } from "@/lib/patch/json";
import { describeValue } from "@/lib/schema/describe";
import { toDraft } from "@/lib/schema/draft";
import { childField, type Field } from "@/lib/schema/field";
import { listed } from "@/lib/schema/messages";
import { mayBeSecret } from "@/lib/schema/secrets";
import { AnyField } from "../form/field";
import { OwnIssues } from "../form/issue-list";
import {
  FormScope,
  useChildAddress,
  useFocusTarget,
  useScope,
  useValue,
} from "../form/scope";
import { ROOT } from "../form/section-fields";
import { FormStore } from "../form/store";
import { Sentence } from "../ui/sentence";
import { useWizard } from "./wizard-context";

/** The field as it is drawn while `value` is its default, if its control can show one. */
function assuming(field: Field, value: Json): Field | undefined {
  if (mayBeSecret(field)) return field;
  switch (field.widget) {
    case "text":
    case "number":
      return { ...field, initial: value, placeholder: String(value) };
    case "switch":
    case "select":
    case "multi-select":
    case "chips":
      return { ...field, initial: value, assumed: value, optional: false };
    default:
      return undefined;
  }
}

/** One input, with the default that it takes while it has no answer. */
export function Question({ name }: { name: string }) {
  const { form, progress } = useWizard();
  const address = useChildAddress(ROOT, name);
  const answered = useValue(address) !== undefined;
  const own = childField(form.root, name);
  // As text, so that the field is made anew only when its default differs.
  const text = stableText(
    progress.inputs.find(({ key }) => key === name)?.schema.default,
  );
  const fallback: Slot = useMemo(
    () => (text ? JSON.parse(text) : undefined),
    [text],
  );
  const field = useMemo(
    () => (own && fallback !== undefined ? assuming(own, fallback) : own),
    [own, fallback],
  );
  if (!own) return null;

  return (
    <div>
      {field || answered ? (
        <AnyField field={field ?? own} address={address} />
      ) : (
        <>
          <Preview key={text} field={own} name={name} value={fallback} />
          <OwnIssues address={address} />
        </>
      )}
      {fallback !== undefined && (
        <DefaultLine
          {...{ name, answered, fallback }}
          field={own}
          previewed={!field}
        />
      )}
    </div>
  );
}

/** A default with parts of its own is shown apart from the draft, to be read only. */
function Preview({
  field,
  name,
  value,
}: {
  field: Field;
  name: string;
  value: Slot;
}) {
  const { form } = useWizard();
  const address = useChildAddress(ROOT, name);
  const frame = useRef<HTMLDivElement>(null);
  useFocusTarget(address, frame);
  const store = useMemo(
    () => new FormStore(form, {}, { initial: { [name]: value } }),
    [form, name, value],
  );
  return (
    <div ref={frame}>
      <FormScope store={store} readOnly>
        <AnyField field={field} address={address} />
      </FormScope>
    </div>
  );
}

function DefaultLine({
  field,
  name,
  fallback,
  answered,
  previewed,
}: {
  field: Field;
  name: string;
  fallback: Json;
  answered: boolean;
  previewed: boolean;
}) {
  const { blueprint, progress } = useWizard();
  const { store, readOnly } = useScope();
  const from = listed(sourcesOf(blueprint, progress, name));
  const value = previewed ? "" : `, ${describeValue(field, fallback)},`;
  const sentence = `${answered ? "In place of" : "Takes"} the default${value} from ${from}.`;

  function toggle() {
    const value = answered
      ? undefined
      : toDraft(field, fallback, store.context);
    store.edit({ op: "set", at: [name], value });
    store.focus([name]);
  }

  return (
    <p className="mt-1.5 border-l-2 border-edge pl-2 text-xs leading-5 text-muted">
      <Sentence>{sentence}</Sentence>{" "}
      {!readOnly && (answered || previewed) && (
        <button
          type="button"
          data-secondary
          className="link -my-0.5 min-h-6 font-medium"
          onClick={toggle}
        >
          {answered ? "Use the default" : "Change it"}
          <span className="sr-only"> for {field.label}</span>
        </button>
      )}
    </p>
  );
}
