import { clsx } from "clsx";
import { use, useState, type ChangeEvent, type ClipboardEvent } from "react";
import type { FieldOf } from "@/lib/schema/field";
import { isSecretReference } from "@/lib/schema/secrets";
import { FieldFrame, type WidgetProps } from "../field-frame";
import { AddSiblingRows } from "../list/sibling-rows";
import { useScope } from "../scope";
import { plainly, textOf, useInput } from "../use-input";
import { splitList } from "./split-list";

export function TextField(props: WidgetProps<FieldOf<"text">>) {
  const { field, address, locked } = props;
  const input = useInput(address);
  const addSiblingRows = use(AddSiblingRows);
  const { store } = useScope();
  // Typing and clearing must not remove a "" that someone's document has.
  const [cameBlank] = useState(field.verbatim && input.value === "");
  // An input would drop the line breaks of such a document's text.
  const [multiline, setMultiline] = useState(field.multiline);
  if (field.verbatim && !multiline && /[\r\n]/.test(plainly(input.value))) {
    setMultiline(true);
  }

  function parse(text: string) {
    // Space around an address or a key is never meant, and hard to see.
    const value = field.mono && !multiline ? text.trim() : text;
    return value === "" && !field.blank && !cameBlank ? undefined : value;
  }

  function spread(text: string): boolean {
    const [first, ...rest] = splitList(text);
    if (locked || !field.splitsIntoRows || rest.length === 0) return false;
    input.set(first);
    addSiblingRows?.(address, rest);
    return true;
  }

  // A value that was a secret until now has nothing to show, or to add to.
  const wasSecret = field.secret && isSecretReference(input.value);
  const text = wasSecret ? "" : textOf(input, parse);
  const Element = multiline ? "textarea" : "input";
  return (
    <FieldFrame {...props} input={input}>
      <Element
        {...input.attributes}
        className={clsx(
          "control block",
          field.mono && "font-mono",
          multiline && "py-1.5",
          multiline && !field.unreadable && "min-h-20",
          multiline && field.verbatim && "field-sizing-content max-h-128",
          locked && "bg-sunken text-muted",
        )}
        value={text}
        readOnly={locked}
        aria-required={!field.optional && !field.blank}
        placeholder={field.placeholder ?? plainly(field.initial)}
        autoComplete={field.autoComplete ?? "off"}
        autoCapitalize="off"
        spellCheck={false}
        onChange={({ target }: ChangeEvent<{ value: string }>) =>
          input.set(parse(target.value), target.value)
        }
        onPaste={(
          event: ClipboardEvent<HTMLInputElement & HTMLTextAreaElement>,
        ) => {
          // Read here because an input would join the pasted lines.
          const { selectionStart, selectionEnd } = event.currentTarget;
          const pasted = event.clipboardData.getData("text");
          const result =
            text.slice(0, selectionStart) + pasted + text.slice(selectionEnd);
          if (spread(result)) event.preventDefault();
          if (
            field.verbatim &&
            !multiline &&
            !locked &&
            /\n./.test(pasted.trim())
          ) {
            event.preventDefault();
            input.set(result);
            store.focus(address);
          }
        }}
        onBlur={() => {
          spread(text);
          input.attributes.onBlur();
        }}
      />
    </FieldFrame>
  );
}
