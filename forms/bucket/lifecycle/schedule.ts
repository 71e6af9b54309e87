/** What S3 refuses in the timing of a rule's actions. */
import { member, type Json, type Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { numberAt, rowsAt, textAt } from "../members";
import { describeTransition } from "./describe";
import { DAY } from "./timing";

const INFREQUENT = ["STANDARD_IA", "ONEZONE_IA"];
const ARCHIVES = ["GLACIER", "DEEP_ARCHIVE"];
const INFREQUENT_DAYS = 30;

/** When an action is due. Only two of the same `key` can be compared. */
export interface Due {
  key: string;
  day: number;
}

export function dueOf(action: Slot): Due | undefined {
  for (const key of ["Days", "NoncurrentDays"]) {
    const day = numberAt(action, key);
    if (day !== undefined) return { key, day };
  }
  const day = Date.parse(textAt(action, "Date") ?? "") / DAY;
  return Number.isNaN(day) ? undefined : { key: "Date", day };
}

export const scheduleRules = [
  daysOrDates,
  (rule: Json) => inOrder(rule, "Transitions", "Expiration"),
  (rule: Json) =>
    inOrder(
      rule,
      "NoncurrentVersionTransitions",
      "NoncurrentVersionExpiration",
    ),
];

function* daysOrDates(rule: Json): Iterable<Finding> {
  const actions: [Path, Slot][] = [
    [["Expiration"], member(rule, "Expiration")],
    ...rowsAt(rule, "Transitions").map((step, index): [Path, Slot] => [
      ["Transitions", index],
      step,
    ]),
  ];
  let first: string | undefined;
  for (const [path, action] of actions) {
    const keys = ["Days", "Date"].filter(
      (k) => member(action, k) !== undefined,
    );
    if (keys.length > 1) {
      yield {
        path: [...path, "Date"],
        message: "Give days or a date, not both.",
        fix: { label: "Remove the date", value: undefined },
      };
    } else if (keys[0] && keys[0] !== (first ??= keys[0])) {
      yield {
        path: [...path, keys[0]],
        message: `One rule cannot mix days and dates. Use ${first === "Days" ? "days" : "a date"} here too, or make a second rule.`,
      };
    }
  }
}

function* inOrder(
  rule: Json,
  stepsKey: string,
  expiryKey: string,
): Iterable<Finding> {
  const steps = rowsAt(rule, stepsKey).flatMap((step, index) => {
    const due = dueOf(step);
    if (!due) return [];
    const name = textAt(step, "StorageClass") ?? "";
    const move = `the move ${describeTransition(step)}`;
    return [{ ...due, name, move, path: [stepsKey, index, due.key] }];
  });
  const infrequent = steps.filter(({ name }) => INFREQUENT.includes(name));

  for (const { key, day, name, path } of infrequent) {
    if (key === "Date" || day >= INFREQUENT_DAYS) continue;
    yield {
      path,
      message: `Objects cannot move to ${literal(name)} before day ${INFREQUENT_DAYS}.`,
      fix: { label: `Use ${INFREQUENT_DAYS} days`, value: INFREQUENT_DAYS },
    };
  }

  for (const { key, day, name, path } of steps) {
    if (!ARCHIVES.includes(name)) continue;
    const tooClose = infrequent.find(
      (step) => step.key === key && day < step.day + INFREQUENT_DAYS,
    );
    if (!tooClose) continue;
    yield {
      path,
      message: `Make this at least ${INFREQUENT_DAYS} days later than ${tooClose.move}.`,
    };
  }

  const expiry = dueOf(member(rule, expiryKey));
  const [last] = steps
    .filter((step) => step.key === expiry?.key)
    .sort((a, b) => b.day - a.day);
  if (expiry && last && expiry.day <= last.day) {
    yield {
      path: [expiryKey, expiry.key],
      message: `Deleting must come later than ${last.move}. Postpone it, or remove that move.`,
    };
  }
}
