/** Comments hold what Ganesha has no place for, such as names and labels. */
import * as z from "zod";
import { isObject, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { parseJsonText } from "@/lib/schema/json-text";
import { ProviderError } from "../provider-error";
import { fromFileText } from "./syntax";

const object = z.custom<JsonObject>(isObject);

const shareRecord = z.object({
  /** Kept while it is not exported, so that mounts outlast a stop. */
  id: z.int(),
  folder: z.string(),
  share: object,
});

export type ShareRecord = z.infer<typeof shareRecord>;

/** One line of printable ASCII, whatever the value holds. */
export function writeRecord(kind: "service" | "share", value: JsonObject) {
  const json = JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `# formwork ${kind} ${json}\n`;
}

export function readRecords(section: string) {
  const [service = {}] = recordsOf(section, "service", object);
  return { service, shares: recordsOf(section, "share", shareRecord) };
}

function recordsOf<T>(section: string, kind: string, schema: z.ZodType<T>) {
  const start = `# formwork ${kind} `;
  return section
    .split("\n")
    .filter((line) => line.startsWith(start))
    .map((line) => {
      const { value } = parseJsonText(fromFileText(line.slice(start.length)));
      const record = schema.safeParse(value);
      if (record.success) return record.data;
      throw new ProviderError(
        "refused",
        `In the exports file, the line that starts ${literal(line.slice(0, 40))} is damaged. Restore it.`,
      );
    });
}
