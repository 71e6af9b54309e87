import { clsx } from "clsx";
import type { ReactNode } from "react";
import { Sentence } from "../ui/sentence";

/** One effective value under its field, followed by its origin and its button. */
export function SettingLine({
  sentence,
  clamped,
  children,
}: {
  /** Left out where the field above shows the value itself. */
  sentence?: string;
  /** A long value may be cut short. */
  clamped?: boolean;
  children: ReactNode;
}) {
  return (
    <div className="flex min-h-6 min-w-0 flex-wrap items-center gap-x-2 gap-y-1 text-xs">
      {sentence && (
        <span
          className={clsx(
            "min-w-0 leading-5 wrap-anywhere",
            clamped && "line-clamp-3",
          )}
        >
          <Sentence>{sentence}</Sentence>
        </span>
      )}
      {children}
    </div>
  );
}
