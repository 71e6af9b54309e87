import { excerpt } from "@/lib/formats/file-error";
import { RenderError } from "@/lib/render/render-error";

export interface Moment {
  /** What a clock on the wall shows, as if it were UTC. */
  wall: Date;
  /** Minutes east of UTC. */
  offset: number;
  /** Nine digits. */
  nanoseconds: string;
  zoneName?: string;
}

const DAY = 86_400_000;
const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";
const MONTHS =
  "January February March April May June July August September October November December";

const SHORTHANDS: Record<string, string> = {
  D: "%m/%d/%y",
  x: "%m/%d/%y",
  F: "%Y-%m-%d",
  v: "%e-%b-%Y",
  R: "%H:%M",
  T: "%H:%M:%S",
  X: "%H:%M:%S",
  r: "%I:%M:%S %p",
  c: "%a %b %e %H:%M:%S %Y",
  "+": "%Y-%m-%dT%H:%M:%S%.f%:z",
  h: "%b",
  k: "%_H",
  l: "%_I",
  e: "%_d",
};

function dayOfYear(date: Date): number {
  const newYear = new Date(date).setUTCMonth(0, 1);
  return (date.getTime() - newYear) / DAY;
}

/** Each with its width. */
function numbersOf({ wall, offset }: Moment): Record<string, [number, number]> {
  const year = wall.getUTCFullYear();
  const weekday = wall.getUTCDay();
  const sinceMonday = (weekday + 6) % 7;
  // An ISO week belongs to the year of its Thursday.
  const thursday = new Date(wall.getTime() + (3 - sinceMonday) * DAY);
  const week = (days: number) => Math.floor((dayOfYear(wall) + 7 - days) / 7);
  return {
    Y: [year, 4],
    C: [Math.floor(year / 100), 2],
    y: [year % 100, 2],
    m: [wall.getUTCMonth() + 1, 2],
    d: [wall.getUTCDate(), 2],
    j: [dayOfYear(wall) + 1, 3],
    w: [weekday, 1],
    u: [sinceMonday + 1, 1],
    U: [week(weekday), 2],
    W: [week(sinceMonday), 2],
    G: [thursday.getUTCFullYear(), 4],
    g: [thursday.getUTCFullYear() % 100, 2],
    V: [Math.floor(dayOfYear(thursday) / 7) + 1, 2],
    H: [wall.getUTCHours(), 2],
    I: [wall.getUTCHours() % 12 || 12, 2],
    M: [wall.getUTCMinutes(), 2],
    S: [wall.getUTCSeconds(), 2],
    s: [Math.round(wall.getTime() / 1000 - offset * 60), 1],
  };
}

function wordsOf(moment: Moment): Record<string, string> {
  const { wall, offset, nanoseconds, zoneName } = moment;
  const day = DAYS.split(" ")[wall.getUTCDay()] ?? "";
  const month = MONTHS.split(" ")[wall.getUTCMonth()] ?? "";
  const sign = offset < 0 ? "-" : "+";
  const zone =
    sign + new Date(Math.abs(offset) * 60_000).toISOString().slice(11, 16);
  const fractions = [3, 6, 9].flatMap((digits) => [
    [`${digits}f`, nanoseconds.slice(0, digits)],
    [`.${digits}f`, `.${nanoseconds.slice(0, digits)}`],
  ]);
  return {
    A: day,
    a: day.slice(0, 3),
    B: month,
    b: month.slice(0, 3),
    p: wall.getUTCHours() < 12 ? "AM" : "PM",
    P: wall.getUTCHours() < 12 ? "am" : "pm",
    f: nanoseconds,
    ".f": `.${nanoseconds}`.replace(/^\.0+$|(000)+$/, ""),
    ...Object.fromEntries(fractions),
    Z: zoneName ?? zone,
    z: zone.replace(":", ""),
    ":z": zone,
    "::z": `${zone}:00`,
    ":::z": zone.slice(0, 3),
    t: "\t",
    n: "\n",
    "%": "%",
  };
}

/** With the specifiers of Rust's chrono, which Tera uses. */
export function strftime(format: string, moment: Moment): string {
  const numbers = numbersOf(moment);
  const words = wordsOf(moment);

  function expand(text: string, outerPadding = ""): string {
    return text.replace(
      /%([-_0]?)(\.?[369]?f|:{1,3}z|.?)/gs,
      (specifier, ownPadding: string, letter: string) => {
        const padding = outerPadding || ownPadding;
        const shorthand = SHORTHANDS[letter];
        if (shorthand) return expand(shorthand, ownPadding);
        const [value, width = 0] = numbers[letter] ?? [];
        if (value !== undefined) {
          const filler = { "-": "", _: " " }[padding] ?? "0";
          return String(value).padStart(width, filler);
        }
        const word = words[letter];
        if (word !== undefined) return word;
        throw new RenderError(`\`date\` has no format ${excerpt(specifier)}.`);
      },
    );
  }
  return expand(format);
}
