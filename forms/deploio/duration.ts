const SECONDS = new Map([
  ["h", 3600],
  ["m", 60],
  ["s", 1],
  ["ms", 0.001],
]);

const PART = /(\d+(?:\.\d+)?)(ms|h|m|s)/gy;

/** The seconds in a Go duration such as `1m30s`, or nothing if it is not one. */
export function parseDuration(text: string): number | undefined {
  const parts = [...text.matchAll(PART)];
  if (text === "" || parts.map(([part]) => part).join("") !== text) return;
  return parts.reduce(
    (sum, [, amount, unit = ""]) =>
      sum + Number(amount) * (SECONDS.get(unit) ?? 0),
    0,
  );
}

/** One spelling for each length of time: Nine answers `5m` with `5m0s`. */
export function shortestDuration(text: string): string {
  const total = parseDuration(text);
  if (total === undefined || !Number.isSafeInteger(total)) return text;
  const [minutes, seconds] = [Math.floor(total / 60), total % 60];
  if (minutes === 0) return `${seconds}s`;
  return seconds === 0 ? `${minutes}m` : `${minutes}m${seconds}s`;
}
