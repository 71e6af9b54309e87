import { clsx } from "clsx";
import type { ReactNode } from "react";
import { count } from "@/lib/schema/messages";
import { TONES, type Tone } from "./tone";

export function Badge({
  tone = "neutral",
  children,
}: {
  tone?: Tone;
  children: ReactNode;
}) {
  const { text, fill } = TONES[tone];
  return (
    <span
      className={clsx(
        "inline-flex h-5 shrink-0 items-center gap-1 rounded-full px-2 text-xs font-medium whitespace-nowrap",
        text,
        fill,
      )}
    >
      {children}
    </span>
  );
}

/** The number of errors, or else of warnings, or else nothing. */
export function IssueBadge(counts: { errors: number; warnings: number }) {
  const severity = counts.errors > 0 ? "error" : "warning";
  const amount = counts.errors || counts.warnings;
  if (amount === 0) return null;
  const { Icon } = TONES[severity];
  return (
    <Badge tone={severity}>
      <Icon className="size-3" />
      <span aria-hidden>{amount}</span>
      <span className="sr-only">{count(amount, severity)}</span>
    </Badge>
  );
}
