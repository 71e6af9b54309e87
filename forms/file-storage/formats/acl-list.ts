import { readCsv, writeCsv, type CsvRow } from "@/lib/formats/csv";
import { excerpt, FileError, type Warn } from "@/lib/formats/file-error";
import type { Source } from "@/lib/formats/import-file";
import { equal, type JsonObject } from "@/lib/patch/json";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { nameSchema } from "../names";
import { shareNameSchema } from "../shares";
import {
  guessColumns,
  holdsTarget,
  namedColumns,
  targetsIn,
  toPermission,
  type Columns,
} from "./acl-columns";
import { slug } from "./generated-names";
import type { Client, ShareLine } from "./to-shares";

const HEADER = ["share", "path", "name", "target", "permission"];

/** A share with an empty ACL gets a row with no client. */
export function writeAclList(spec: JsonObject): string {
  const rows = rowsAt(spec, "shares").flatMap((share) => {
    const entries = rowsAt(share, "acl");
    return (entries.length > 0 ? entries : [{}]).map((entry) => [
      textAt(share, "name"),
      textAt(share, "path"),
      ...HEADER.slice(2).map((key) => textAt(entry, key)),
    ]);
  });
  return writeCsv([HEADER, ...rows]);
}

export function readAclList({ text, filename, into, warn }: Source) {
  const { columns, rows } = readTable(readCsv(text), warn);
  const offset = rows[0]?.offset;

  let destination: string | undefined;
  if (columns.path === undefined && columns.share === undefined) {
    const stem = filename.split(/[\\/]/).at(-1)?.split(".")[0] ?? "";
    destination = into ?? `/${slug(stem, "imported")}`;
    if (!into) {
      const message = `No column names a share, so these entries are for ${excerpt(destination)}.`;
      warn(message, offset);
    }
  }
  if (columns.permission === undefined) {
    warn("No column gives a permission, so every entry is read-only.", offset);
  }

  const lines = rows.flatMap(
    (row) => readRow(row, columns, destination, warn) ?? [],
  );
  if (lines.length === 0) throw new FileError("This list has no entries.", 0);
  return { lines, into: destination };
}

function readTable(all: CsvRow[], warn: Warn) {
  const header = all.slice(0, 20).find(namedColumns);
  const columns = (header && namedColumns(header)) ?? guessColumns(all);
  const { target, permission = -1 } = columns;
  if (target === undefined) {
    const message =
      "This is not a list of shares or clients. Import `/etc/exports`, a spec, or CSV with the header `path,target,permission`.";
    throw new FileError(message, all[0]?.offset ?? 0);
  }

  const isEntry = ({ cells }: CsvRow) =>
    holdsTarget(cells[target] ?? "") || toPermission(cells[permission] ?? "");
  const start = header ? all.indexOf(header) + 1 : all.findIndex(isEntry);
  for (const row of all.slice(0, start)) if (row !== header) skip(row, warn);
  const rows = all.slice(start).filter((r) => !equal(r.cells, header?.cells));

  if (!header && (columns.share ?? columns.name) !== undefined) {
    const names = Object.entries(columns)
      .filter(([, index]) => index !== undefined)
      .sort(([, a], [, b]) => a - b)
      .map(([key]) => excerpt(key));
    const message = `There is no header, so the columns were read as ${names.join(", ")}. If that is wrong, add one.`;
    warn(message, rows[0]?.offset);
  }

  const used = new Set(Object.values(columns));
  for (const { cells, offset } of rows) {
    for (const [index, cell] of cells.entries()) {
      if (cell === "" || used.has(index)) continue;
      if (header && index >= header.cells.length) {
        const message = `This row has more cells than the header, from ${excerpt(cell)} on. Put quotes around a cell that holds the delimiter.`;
        throw new FileError(message, offset);
      }
      used.add(index);
      const heading = header?.cells[index];
      const message = `Column ${heading ? excerpt(heading) : index + 1} has no place in an ACL, and was left out.`;
      warn(message, header?.offset ?? offset);
    }
  }
  return { columns, rows };
}

function skip({ cells, offset }: CsvRow, warn: Warn): undefined {
  const text = excerpt(cells.filter(Boolean).join(", "));
  warn(`${text} is not an entry, and was left out.`, offset);
}

function readRow(
  row: CsvRow,
  columns: Columns,
  destination: string | undefined,
  warn: Warn,
): ShareLine | undefined {
  const { offset } = row;
  const cell = (key: keyof Columns) => row.cells[columns[key] ?? -1] ?? "";
  const share = cell("share");
  const shareIsPath = share.startsWith("/");
  const given = destination ?? (cell("path") || (shareIsPath ? share : ""));

  const targets = targetsIn(cell("target"));
  const isEmptyShare = !destination && given.startsWith("/");
  if (targets.length === 0 && (!isEmptyShare || cell("permission"))) {
    return skip(row, warn);
  }
  if (!given && !share) {
    const message = "This row names no share. Fill it in on every row.";
    throw new FileError(message, offset);
  }
  const path = given || `/${slug(share, "imported")}`;
  if (!given) {
    const message = `The share ${excerpt(share)} has no path, so it is taken to be ${excerpt(path)}. If that is wrong, add a \`path\` column.`;
    warn(message);
  }

  function validName(text: string, schema: typeof nameSchema) {
    if (text === "" || schema.safeParse(text).success) return text;
    const name = slug(text, "unnamed");
    warn(`The name ${excerpt(text)} became ${excerpt(name)}.`, offset);
    return name;
  }

  const word = cell("permission");
  const permission = toPermission(word) ?? (word || "ro");
  const clients = targets.map((target): Client => {
    if (permission === "none") {
      const message = `${excerpt(target)} has the permission ${excerpt(word)}, and was left out. An entry can only grant access.`;
      warn(message, offset);
    } else if (word === "" && columns.permission !== undefined) {
      warn(`${excerpt(target)} has no permission, so it is read-only.`, offset);
    }
    const name = validName(cell("name"), nameSchema);
    return { target, permission, name, offset };
  });
  const name = shareIsPath ? "" : validName(share, shareNameSchema);
  return { path, name, clients, offset };
}
