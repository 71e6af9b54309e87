const DAY = String.raw`\d{4}-\d\d-\d\d`;
const TIME = String.raw`([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?`;
const ZONE = String.raw`Z|[-+]([01]\d|2[0-3]):[0-5]\d`;

const DATE = new RegExp(`^${DAY}([T ]${TIME}(${ZONE})?)?$`, "i");
const TIME_ALONE = new RegExp(`^${TIME}$`);

/** A day that exists, with or without a time, as TOML and YAML write it. */
export function isDate(text: string): boolean {
  if (!DATE.test(text)) return false;
  const day = text.slice(0, 10);
  // `toJSON` gives null for a month that does not exist.
  return new Date(day).toJSON()?.startsWith(day) === true;
}

export function isTime(text: string): boolean {
  return TIME_ALONE.test(text);
}
