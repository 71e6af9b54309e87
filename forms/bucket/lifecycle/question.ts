/** The tester's boxes, as they are typed. */
import type { JsonObject } from "@/lib/patch/json";
import { deletes, effectsOf, rulesOf } from "./reading";
import type { LifecycleQuery } from "./simulate";

export type Question = Record<"key" | "written" | "size" | "tags", string>;

/** An object that is written today, where the first expiry would find it. */
export function exampleQuestion(spec: JsonObject, now: number): Question {
  const expiry = effectsOf(rulesOf(spec)).find(
    (effect) => deletes(effect) && !effect.action.ofOldVersions,
  );
  return {
    key: `${expiry?.reach.prefix ?? ""}example.txt`,
    written: new Date(now).toISOString().slice(0, 10),
    size: "",
    tags: "",
  };
}

const UNITS = ["", "k", "m", "g", "t"];

/** "2048", "5 MiB" or "1.5 MB". */
function parseSize(text: string): number | undefined {
  const [, amount, unit = "", binary] =
    /^(\d+(?:\.\d+)?)\s*(?:([kmgt])(i)?b|b|bytes?)?$/i.exec(text) ?? [];
  if (amount === undefined) return undefined;
  const power = UNITS.indexOf(unit.toLowerCase());
  return Math.round(Number(amount) * (binary ? 1024 : 1000) ** power);
}

function parseTags(text: string): Record<string, string> | undefined {
  const pairs = text
    .split(",")
    .filter((part) => part.trim() !== "")
    .map((part) => part.split(/=(.*)/s, 2).map((side) => side.trim()));
  return pairs.every(([key, value]) => key && value !== undefined)
    ? Object.fromEntries(pairs)
    : undefined;
}

export function readQuestion(question: Question): {
  query?: LifecycleQuery;
  errors: Partial<Question>;
} {
  const { key, written } = question;
  const sizeText = question.size.trim();
  const size = parseSize(sizeText);
  const tags = parseTags(question.tags);

  const errors: Partial<Question> = {};
  if (key === "") errors.key = "Enter an object's key.";
  if (!/^\d{4}-/.test(written) || Number.isNaN(Date.parse(written))) {
    errors.written = "Enter a date.";
  }
  if (sizeText !== "" && size === undefined) {
    errors.size = "Write it like `2048` or `5 MiB`.";
  }
  if (!tags) errors.tags = "Write them like `team=web, tier=cold`.";

  return Object.keys(errors).length > 0
    ? { errors }
    : { errors, query: { key, lastModified: written, size, tags } };
}
