import type { Due } from "./schedule";

export const DAY = 86_400_000;

/** S3 takes millions of years in `Days`, which no ISO time can hold. */
const LAST_TIME = Date.UTC(9999, 11, 31);

/**
 * When an action falls due for something that has existed since `since`: at the
 * first midnight UTC after its days have passed. Infinity is never.
 */
export function dueTime({ key, day }: Due, since: number): number {
  const dueDay = key === "Date" ? day : Math.floor(since / DAY) + day + 1;
  const time = Math.max(dueDay * DAY, since);
  return time > LAST_TIME ? Infinity : time;
}

export function isoTime(time: number): string {
  return new Date(time).toISOString().replace(".000Z", "Z");
}

const calendar = new Intl.DateTimeFormat("en-GB", {
  dateStyle: "medium",
  timeZone: "UTC",
});

/** "14 Mar 2026". */
export function describeDay(time: number | string): string {
  return calendar.format(new Date(time));
}
