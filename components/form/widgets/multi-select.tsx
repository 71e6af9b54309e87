import type { FieldOf, Option } from "@/lib/schema/field";
import { FieldFrame, type WidgetProps } from "../field-frame";
import { plainly, useInput } from "../use-input";

export function MultiSelectField(props: WidgetProps<FieldOf<"multi-select">>) {
  const { field, address, locked } = props;
  const input = useInput(address);
  const shown = input.value ?? field.assumed;
  const chosen = Array.isArray(shown) ? shown.map(plainly) : [];
  // A stored value that is not on offer still shows, so that it can be removed.
  const strays = chosen.filter(
    (value) => !field.options.some((o) => o.value === value),
  );
  const options: Option[] = [
    ...field.options,
    ...strays.map((value) => ({ value })),
  ];

  function toggle(value: string) {
    const next = chosen.includes(value)
      ? chosen.filter((other) => other !== value)
      : [...chosen, value];
    input.set(next.length > 0 || field.assumed ? next : undefined);
  }

  return (
    <FieldFrame {...props} input={input} grouped>
      <div className="flex flex-wrap gap-1.5">
        {options.map(({ value, label = value }) => (
          <label
            key={value}
            className="flex h-8 cursor-pointer items-center gap-2 rounded-md border border-edge bg-surface px-2.5 text-sm has-checked:border-accent has-checked:bg-accent-soft"
          >
            <input
              type="checkbox"
              className="accent-accent"
              checked={chosen.includes(value)}
              disabled={locked}
              onChange={() => toggle(value)}
              onBlur={input.attributes.onBlur}
            />
            {label}
          </label>
        ))}
      </div>
    </FieldFrame>
  );
}
