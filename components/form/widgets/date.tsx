import type { FieldOf } from "@/lib/schema/field";
import { FieldFrame, type WidgetProps } from "../field-frame";
import { plainly, textOf, useInput } from "../use-input";

const toMidnight = (day: string) => (day ? `${day}T00:00:00.000Z` : undefined);

export function DateField(props: WidgetProps<FieldOf<"date">>) {
  const input = useInput(props.address);
  return (
    <FieldFrame {...props} input={input}>
      <div className="flex items-center gap-2">
        <input
          {...input.attributes}
          type="date"
          max="9999-12-31"
          className="control max-w-40"
          readOnly={props.locked}
          value={textOf(input, toMidnight, (value) =>
            plainly(value).slice(0, 10),
          )}
          onChange={({ target }) =>
            input.set(toMidnight(target.value), target.value)
          }
        />
        <span className="text-sm whitespace-nowrap text-muted">00:00 UTC</span>
      </div>
    </FieldFrame>
  );
}
