import { excerpt } from "@/lib/formats/file-error";
import { RenderError } from "@/lib/render/render-error";
import type { Call } from "@/lib/render/tera/call";
import { anything, integer, show, string } from "@/lib/render/tera/values";
import { strftime, type Moment } from "./strftime";

const DATE =
  /^(\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[+-](?:[01]\d|2[0-3]):?[0-5]\d)?)?$/;

const SPECIFIER_COST = 100;
const DATE_COST = 2_000;
const ZONE_COST = 30_000;

/** `+05:30` in minutes. Without digits, as in `Z`, it is 0. */
function minutesOf(offset: string): number {
  const [, sign, hours, minutes] = /([+-])(\d\d):?(\d\d)/.exec(offset) ?? [];
  return sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) : 0;
}

function readMoment(call: Call): Moment & { zoned: boolean } {
  const value = call.value(anything);
  const seconds = typeof value === "string" ? undefined : call.value(integer);
  const [, day, time = "00:00:00", fraction = "", zone] =
    DATE.exec(show(value)) ?? [];
  const wall = new Date(
    seconds === undefined ? `${day}T${time}Z` : seconds * 1000,
  );
  // JavaScript reads 30 February as a day in March.
  if (!wall.toJSON()?.startsWith(day ?? "") || wall.getUTCFullYear() > 9999) {
    throw new RenderError(
      `\`date\` cannot read ${excerpt(show(value))}. Give a timestamp in seconds, \`2026-03-01\` or \`2026-03-01T12:00:00Z\`.`,
    );
  }
  return {
    wall,
    offset: minutesOf(zone ?? ""),
    nanoseconds: fraction.slice(0, 9).padEnd(9, "0"),
    zoneName: zone ? undefined : "UTC",
    zoned: zone !== undefined || seconds !== undefined,
  };
}

function inZone(moment: Moment, timeZone: string): Moment {
  const instant = moment.wall.getTime() - moment.offset * 60_000;
  function describe(timeZoneName: "short" | "longOffset"): string {
    try {
      const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName });
      return format.formatToParts(instant).at(-1)?.value ?? "";
    } catch {
      throw new RenderError(
        `There is no time zone ${excerpt(timeZone)}. Give one such as \`Europe/Zurich\`.`,
      );
    }
  }
  const offset = minutesOf(describe("longOffset"));
  const wall = new Date(instant + offset * 60_000);
  return { ...moment, wall, offset, zoneName: describe("short") };
}

/** As in Tera, a time that has no zone of its own is not moved to another. */
export function date(call: Call): string {
  const format = call.optional("format", string) ?? "%Y-%m-%d";
  const timeZone = call.optional("timezone", string);
  call.run.budget.spend(
    format.length * SPECIFIER_COST + (timeZone ? ZONE_COST : DATE_COST),
  );
  const moment = readMoment(call);
  const moved = timeZone === undefined ? moment : inZone(moment, timeZone);
  return strftime(format, moment.zoned ? moved : moment);
}
