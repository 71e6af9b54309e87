/** A `Retry-After` header, which holds seconds or a date, in milliseconds. */
export function retryAfter(
  header: string | undefined,
  now = Date.now(),
): number | undefined {
  const text = header?.trim() ?? "";
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text) * 1000;

  // Date.parse would also make a date of "-1".
  const date = /^[a-z]{3}/i.test(text) ? Date.parse(text) : NaN;
  return Number.isNaN(date) ? undefined : Math.max(0, date - now);
}
