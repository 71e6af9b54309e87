import { clsx } from "clsx";
import { useId } from "react";
import type { Option } from "@/lib/schema/field";

/** A few alternatives, all in view. Those with hints get a card each. */
export function RadioCards({
  options,
  value,
  disabled,
  onChange,
}: {
  options: Option[];
  value: string | undefined;
  disabled?: boolean;
  onChange(value: string): void;
}) {
  const name = useId();
  const roomy = options.some((option) => option.hint);
  return (
    <div
      className={
        roomy
          ? "grid grid-cols-[repeat(auto-fit,minmax(13rem,1fr))] gap-2"
          : "flex flex-wrap gap-1.5"
      }
    >
      {options.map((option, index) => (
        <label
          key={option.value}
          className={clsx(
            "flex cursor-pointer gap-2 rounded-md border border-edge bg-surface text-sm has-checked:border-accent has-checked:bg-accent-soft",
            roomy ? "p-3" : "px-2.5 py-1.25",
          )}
        >
          <input
            type="radio"
            name={name}
            disabled={disabled}
            className="mt-0.75 size-3.5 shrink-0 accent-accent"
            aria-labelledby={`${name}-${index}`}
            aria-describedby={option.hint && `${name}-${index}-hint`}
            checked={option.value === value}
            onChange={() => onChange(option.value)}
          />
          <span className="min-w-0 wrap-anywhere">
            <span
              id={`${name}-${index}`}
              className={clsx(roomy && "font-medium")}
            >
              {option.label ?? option.value}
            </span>
            <span
              id={`${name}-${index}-hint`}
              className="block text-xs leading-5 text-muted"
            >
              {option.hint}
            </span>
          </span>
        </label>
      ))}
    </div>
  );
}
