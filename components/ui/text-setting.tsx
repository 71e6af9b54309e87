import { useId, type ComponentProps } from "react";

export function TextSetting({
  label,
  fault,
  ...input
}: ComponentProps<"input"> & { label: string; fault?: string }) {
  const id = useId();
  return (
    <div className="space-y-1">
      <label htmlFor={id} className="block text-sm font-medium">
        {label}
      </label>
      <input
        id={id}
        className="control block"
        autoComplete="off"
        spellCheck={false}
        aria-invalid={fault ? true : undefined}
        aria-describedby={fault && `${id}-fault`}
        {...input}
      />
      {fault && (
        <p id={`${id}-fault`} role="alert" className="text-sm text-error">
          {fault}
        </p>
      )}
    </div>
  );
}
