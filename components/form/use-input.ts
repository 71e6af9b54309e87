import { useId, useState } from "react";
import { useController } from "react-hook-form";
import { equal, type Slot } from "@/lib/patch/json";
import type { Address } from "@/lib/schema/edits";
import { isError, type Issue } from "@/lib/schema/issue";
import { useScope, useStore, useValue } from "./scope";

/** Everything that a widget needs to be one control of a form. */
export interface Input {
  value: Slot;
  /** `typed` is the text that `value` was read from. */
  set(value: Slot, typed?: string): void;
  typed: string | undefined;
  /** Those that should show now. */
  issues: Issue[];
  /** For the control's element. */
  attributes: {
    id: string;
    "data-field": true;
    onBlur(): void;
    "aria-invalid": true | undefined;
    "aria-describedby": string;
  };
}

/** Errors appear on leaving a field, and clear while typing. */
export function useInput(address: Address): Input {
  const { store, control } = useScope();
  const id = useId();
  const name = id.replace(/\W/g, "_");
  const { field, fieldState } = useController({ name, control });
  const [typing, setTyping] = useState(false);
  const value = useValue(address);
  const all = useStore((store) => store.issues.at(address));
  const revealed = useStore((store) => store.revealed);

  const due = fieldState.isTouched || revealed;
  const issues = typing
    ? []
    : all.filter((issue) => due || !isUnfilled(issue, value));

  return {
    value,
    typed: field.value,
    issues,
    set(next, typed) {
      field.onChange(typed);
      setTyping(typed !== undefined && issues.length === 0);
      if (!equal(next, value))
        store.edit({ op: "set", at: address, value: next });
    },
    attributes: {
      id,
      "data-field": true,
      "aria-invalid": issues.some(isError) || undefined,
      "aria-describedby": `${id}-notes`,
      onBlur: () =>
        afterClick(() => {
          field.onBlur();
          setTyping(false);
        }),
    },
  };
}

const isUnfilled = (issue: Issue, value: Slot) =>
  value === undefined && isError(issue);

/** An error that appears mid-click would move the button from under it. */
function afterClick(action: () => void) {
  if (!document.querySelector(":active")) return action();
  const done = new AbortController();
  const finish = () => {
    done.abort();
    setTimeout(action);
  };
  for (const event of ["pointerup", "pointercancel", "keyup"]) {
    addEventListener(event, finish, { signal: done.signal });
  }
}

/** The text as typed for as long as it still means the value, such as `2.0`. */
export function textOf(
  { value, typed }: Pick<Input, "value" | "typed">,
  parse: (text: string) => Slot,
  format: (value: Slot) => string = plainly,
): string {
  return typed !== undefined && equal(parse(typed), value)
    ? typed
    : format(value);
}

export function plainly(value: Slot): string {
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}
