import { excerpt } from "@/lib/formats/file-error";
import type { JsonObject } from "@/lib/patch/json";
import type { Report } from "../report";
import type { Entry } from "./entry";

const COMPARISON = /^([^\s=!<>]+) ?(==|!=|<=|>=|<|>) ?(.*)$/;
const TEXT_TEST = /^(\S+) (contains|startswith|endswith) (.+)$/;
const MEMBERSHIP = /^(.+) in (\S+)$/;
const COMBINED = /&&|\|\|| (and|or) \S+ ?([=!<>]|contains |\w+with |in )/;

const SHOWN = "so this always shows, and needs no answer";

function parse(text: string) {
  const [, field, op, literal] =
    COMPARISON.exec(text) ?? TEXT_TEST.exec(text) ?? [];
  if (field && op) return { field, op, literal: literal ?? "" };
  const [, item, list] = MEMBERSHIP.exec(text) ?? [];
  return item && list
    ? { field: list, op: "includes", literal: item }
    : undefined;
}

/** An entry's `when` as an `x-when` test, or nothing if it cannot be one. */
export function toCondition(
  { when = "", placeOf }: Entry,
  scope: { inputs: Map<string, Entry>; outerNames: Set<string> },
  report: Report,
): JsonObject | undefined {
  const place = placeOf("when");
  const text = when.trim().replace(/\s+/g, " ");
  if (/^!? ?file_exists\(.*\)$/.test(text)) {
    return report.warn(place, `Formwork looks at no disk, ${SHOWN}.`);
  }
  if (COMBINED.test(text)) {
    const message =
      "A condition is a single test. To need two, put the entry in a group that has the other.";
    return report.error(place, message);
  }
  const test = parse(text);
  if (!test) {
    const message = `${excerpt(text)} is not a condition. Write one such as \`tier == cold\` or \`PUT in methods\`.`;
    return report.error(place, message);
  }

  const { field, op } = test;
  const subject = scope.inputs.get(field);
  if (!subject) {
    return scope.outerNames.has(field)
      ? report.warn(place, `A row cannot see ${excerpt(field)}, ${SHOWN}.`)
      : report.error(place, `There is no input named ${excerpt(field)}.`);
  }
  if (subject.type === "password" || subject.sensitive) {
    return report.warn(place, `${excerpt(field)} is a secret, ${SHOWN}.`);
  }

  const literal = test.literal.replace(/^(["'])(.*)\1$/, "$2");
  if (/^[<>]/.test(op)) {
    const value = Number(literal || NaN);
    if (Number.isFinite(value)) return { field, op, value };
    return report.error(
      place,
      `${excerpt(op)} needs a number to compare with.`,
    );
  }
  if (subject.type === "confirm") {
    if (!/^(true|false)$/i.test(literal) || !/^[=!]=$/.test(op)) {
      const message = `${excerpt(field)} is a yes or no. Test it with \`== true\` or \`== false\`.`;
      return report.error(place, message);
    }
    // An untouched switch is off, whether or not it has a value.
    const isOn = (literal.toLowerCase() === "true") === (op === "==");
    return { field, op: isOn ? "==" : "!=", value: true };
  }

  const { options = [], type } = subject;
  const exact = ["==", "!=", "includes"].includes(op);
  if (exact && options[0] && !options.some(({ value }) => value === literal)) {
    report.warn(place, `${excerpt(field)} has no option ${excerpt(literal)}.`);
  }
  const isAmong = type === "multiselect" && op === "contains";
  return { field, op: isAmong ? "includes" : op, value: literal };
}
