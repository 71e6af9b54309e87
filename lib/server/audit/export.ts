import { setImmediate as yieldToOthers } from "node:timers/promises";
import { writeCsv } from "@/lib/formats/csv";
import { timestamp } from "../db/values";
import { logFault } from "../log";
import { listEntries, type Log } from "./list";
import type { AuditFilter, LoggedEntry } from "./schemas";

const PAGE = 500;

const COLUMNS = ["id", "createdAt", "actor", "action", "subject"] as const;

async function* pages(log: Log, filter: AuditFilter) {
  let cursor: string | undefined;
  do {
    const page = await listEntries(log, { ...filter, cursor, limit: PAGE });
    if (page.items.length > 0) yield page.items;
    cursor = page.next ?? undefined;
    // SQLite answers at once, so a fast reader would keep the process to itself.
    await yieldToOthers();
  } while (cursor);
}

async function* asCsv(source: AsyncIterable<LoggedEntry[]>) {
  // Without the byte order mark, Excel does not read the file as UTF-8.
  yield `\uFEFF${writeCsv([[...COLUMNS, "details"]])}`;
  for await (const entries of source) {
    yield writeCsv(
      entries.map((entry) => [
        ...COLUMNS.map((column) => entry[column] ?? ""),
        JSON.stringify(entry.details),
      ]),
    );
  }
}

async function* asJson(source: AsyncIterable<LoggedEntry[]>) {
  yield "[";
  let separator = "";
  for await (const entries of source) {
    yield (
      separator + entries.map((entry) => `\n${JSON.stringify(entry)}`).join()
    );
    separator = ",";
  }
  yield "\n]\n";
}

const FORMATS = {
  csv: { write: asCsv, type: "text/csv; charset=utf-8" },
  json: { write: asJson, type: "application/json" },
};

/** A download that reads the next page only when the last has been taken. */
export function exportEntries(
  log: Log,
  name: string,
  { format, ...filter }: AuditFilter & { format: keyof typeof FORMATS },
): Response {
  const { write, type } = FORMATS[format];
  const chunks = write(pages(log, filter));
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await chunks.next().catch((error) => {
        // Breaking the download off keeps a part from passing for the whole.
        throw new Error(logFault(error, "An audit export broke off"));
      });
      if (done) controller.close();
      else controller.enqueue(Buffer.from(value));
    },
  });

  const file = `audit-${name}-${timestamp().slice(0, 10)}.${format}`;
  return new Response(body, {
    headers: {
      "Content-Type": type,
      "Content-Disposition": `attachment; filename="${file}"`,
    },
  });
}
