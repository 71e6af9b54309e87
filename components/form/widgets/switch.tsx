import { useState } from "react";
import type { FieldOf } from "@/lib/schema/field";
import { FieldFrame, type WidgetProps } from "../field-frame";
import { useInput } from "../use-input";

export function SwitchField(props: WidgetProps<FieldOf<"switch">>) {
  const { field, address, locked } = props;
  const input = useInput(address);
  const { on, off } = field.values ?? { on: true, off: false };
  const checked = (input.value ?? field.initial) === on;

  // Switching there and back must not leave a value where there was none.
  const [wasAbsent] = useState(input.value === undefined && field.optional);
  const backToStart = wasAbsent && checked !== (field.initial === on);

  return (
    <FieldFrame {...props} input={input} inline>
      <button
        {...input.attributes}
        type="button"
        role="switch"
        aria-checked={checked}
        disabled={locked}
        className="group flex h-6 w-10 items-center rounded-full bg-muted/60 p-0.75 transition-colors disabled:opacity-50 aria-checked:bg-accent"
        onClick={() => input.set(backToStart ? undefined : checked ? off : on)}
      >
        <span className="size-4.5 rounded-full bg-surface shadow-sm transition-transform group-aria-checked:translate-x-4" />
      </button>
    </FieldFrame>
  );
}
