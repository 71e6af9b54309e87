"use client";

import { useHydrated } from "./hydrated";

const UNITS = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
] as const;

function relative(date: Date): string {
  const offset = date.getTime() - Date.now();
  const [unit, size] = UNITS.find(([, size]) => Math.abs(offset) >= size) ?? [];
  if (!unit) return "just now";
  if (Math.abs(offset) > 30 * UNITS[0][1]) {
    return date.toLocaleDateString("en-GB", { dateStyle: "medium" });
  }
  return new Intl.RelativeTimeFormat("en").format(
    Math.round(offset / size),
    unit,
  );
}

/** The server does not know the reader's clock, so it renders only the day. */
export function Time({ value }: { value: string }) {
  const hydrated = useHydrated();
  const date = new Date(value);
  return (
    <time
      dateTime={value}
      title={hydrated ? date.toLocaleString() : value}
      className="whitespace-nowrap"
    >
      {hydrated ? relative(date) : value.slice(0, 10)}
    </time>
  );
}
