import cronstrue from "cronstrue";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { inSentence } from "@/lib/schema/messages";

interface Column {
  name: string;
  min: number;
  max: number;
  /** Names for its values, from `min` on. */
  words?: string[];
}

const COLUMNS: Column[] = [
  { name: "minute", min: 0, max: 59 },
  { name: "hour", min: 0, max: 23 },
  { name: "day of the month", min: 1, max: 31 },
  {
    name: "month",
    min: 1,
    max: 12,
    words: "jan feb mar apr may jun jul aug sep oct nov dec".split(" "),
  },
  {
    name: "day of the week",
    min: 0,
    max: 7,
    words: "sun mon tue wed thu fri sat".split(" "),
  },
];

const SHORTHANDS = /^@(yearly|annually|monthly|weekly|daily|midnight|hourly)$/;
const ITEM = /^(?:\*|(\w+)(?:-(\w+))?)(?:\/(\d+))?$/;
const LAST_DAYS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

function valueOf({ min, words = [] }: Column, text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  const index = words.indexOf(text.toLowerCase());
  return index < 0 ? NaN : min + index;
}

/** The values that one item of a column selects, or what is wrong with it. */
function expand(column: Column, item: string): number[] | string {
  const { name, min, max } = column;
  const match = ITEM.exec(item);
  const [, first, last, step] = match ?? [];
  const from = first === undefined ? min : valueOf(column, first);
  const openEnd = first === undefined || step !== undefined ? max : from;
  const to = last === undefined ? openEnd : valueOf(column, last);

  if (!match || ![from, to].every((value) => value >= min && value <= max)) {
    return `For the ${name}, use \`*\`, numbers from ${min} to ${max}, ranges such as \`1-5\` or steps such as \`*/2\`.`;
  }
  if (from > to) {
    return `The range ${literal(item)} for the ${name} runs backwards. Put the lower value first.`;
  }
  const stride = Number(step ?? 1);
  if (stride === 0) return `Use a step of at least 1 for the ${name}.`;
  const length = Math.floor((to - from) / stride) + 1;
  return Array.from({ length }, (_, index) => from + index * stride);
}

/** cronstrue also reads dialects that crontab refuses, so it cannot be the judge. */
export function* checkSchedule(schedule: string): Iterable<Finding> {
  if (SHORTHANDS.test(schedule)) return;
  const texts = schedule.trim().split(/\s+/);
  if (texts.length !== COLUMNS.length) {
    yield {
      message:
        "Enter five fields: minute, hour, day of the month, month and day of the week. `30 3 * * *` runs daily at 03:30.",
    };
    return;
  }

  const columns = COLUMNS.map((column, index) =>
    (texts[index] ?? "")
      .split(",")
      .flatMap<number | string>((item) => expand(column, item)),
  );
  const message = columns.flat().find((value) => typeof value === "string");
  if (message !== undefined) {
    yield { message };
    return;
  }

  const [, , days = [], months = []] = columns.map((all) => all.map(Number));
  const occurs = months.some((month) =>
    days.some((day) => day <= (LAST_DAYS[month - 1] ?? 0)),
  );
  if (!occurs && texts[4] === "*") {
    yield {
      severity: "warning",
      message: "That month has no such day, so the job never runs.",
    };
  }
}

/** "at 03:30, only on Sunday", or the text itself if it is not a schedule. */
export function describeSchedule(schedule: string): string {
  const findings = [...checkSchedule(schedule)];
  if (findings.some(({ severity }) => severity !== "warning")) {
    return `on the schedule ${literal(schedule)}`;
  }
  return inSentence(
    cronstrue.toString(schedule, {
      use24HourTimeFormat: true,
      throwExceptionOnParseError: false,
    }),
  );
}
