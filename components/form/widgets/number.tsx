import type { FieldOf } from "@/lib/schema/field";
import { FieldFrame, type WidgetProps } from "../field-frame";
import { plainly, textOf, useInput } from "../use-input";
import { parseNumber } from "./parse-number";

export function NumberField(props: WidgetProps<FieldOf<"number">>) {
  const { field, address, locked } = props;
  const input = useInput(address);
  const { id, "aria-describedby": notes } = input.attributes;
  const parse = (text: string) =>
    parseNumber(text) ?? (field.blank ? "" : undefined);
  return (
    <FieldFrame {...props} input={input}>
      <div className="flex items-center gap-2">
        <input
          {...input.attributes}
          aria-describedby={`${id}-unit ${notes}`}
          aria-required={!field.optional}
          className="control max-w-36 tabular-nums"
          inputMode="decimal"
          autoComplete="off"
          readOnly={locked}
          placeholder={field.placeholder ?? plainly(field.initial)}
          value={textOf(input, parse)}
          onChange={({ target }) =>
            input.set(parse(target.value), target.value)
          }
        />
        <span
          id={`${id}-unit`}
          className="text-sm whitespace-nowrap text-muted"
        >
          {field.unit}
        </span>
      </div>
    </FieldFrame>
  );
}
