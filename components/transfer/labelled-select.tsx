import { ChevronDown } from "lucide-react";
import { useId } from "react";
import type { Option } from "@/lib/schema/field";

export function LabelledSelect({
  label,
  options,
  value,
  onChange,
}: {
  label: string;
  options: Option[];
  value: string;
  onChange(value: string): void;
}) {
  const id = useId();
  return (
    <div className="space-y-1">
      <label htmlFor={id} className="block text-sm font-medium">
        {label}
      </label>
      <div className="relative">
        <select
          id={id}
          className="control block appearance-none pr-8"
          value={value}
          onChange={({ target }) => onChange(target.value)}
        >
          {options.map(({ value, label = value }) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
        <ChevronDown className="pointer-events-none absolute top-2 right-2 text-muted" />
      </div>
    </div>
  );
}
