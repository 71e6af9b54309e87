import { folded } from "@/lib/formats/conform";
import type { CsvRow } from "@/lib/formats/csv";
import { isTarget } from "../target";
import { toTarget } from "./clients";

/** The headings of each column. Of two that a file has, the earlier counts. */
const HEADINGS = {
  target: [
    ...["target", "client ip", "client address", "ip", "ip address", "cidr"],
    ...["ip/cidr", "ip range", "address", "client", "subnet", "network"],
    ...["range", "source", "host", "host name"],
  ],
  permission: [
    ...["permission", "access", "access level", "access type", "access mode"],
    ...["mode", "rights", "perms", "privileges", "ro/rw", "options"],
  ],
  path: ["path", "share path", "export path", "directory", "folder", "dir"],
  share: ["share", "share name", "export"],
  name: ["name", "entry", "entry name", "acl name", "acl", "rule", "label"],
};

export type Columns = Partial<Record<keyof typeof HEADINGS, number>>;

const PERMISSIONS = [
  ["ro", /^(r|ro|read|readonly|reader|rx)$/],
  ["rw", /^(w|rw|rwx|write|writer|writable|read(and)?write|full(access)?)$/],
  ["none", /^(none|no|noaccess|deny|denied|blocked)$/],
] as const;

export function toPermission(cell: string) {
  const word = cell
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_/&+(),-]/g, "");
  return PERMISSIONS.find(([, pattern]) => pattern.test(word))?.[0];
}

export function targetsIn(cell: string): string[] {
  const parts = cell
    .replace(/ ?\/ ?/g, "/")
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(toTarget);
  return parts.some(isTarget) || /[,;\n]/.test(cell)
    ? parts
    : [cell].filter(Boolean).map(toTarget);
}

export const holdsTarget = (cell: string) => targetsIn(cell).some(isTarget);

/** The columns that a row names, if it is a header. */
export function namedColumns({ cells }: CsvRow): Columns | undefined {
  if (cells.some((cell) => holdsTarget(cell) || cell.startsWith("/"))) return;
  const names = cells.map(folded);
  const find = (headings: string[]) =>
    headings.map((name) => names.indexOf(folded(name))).find((at) => at >= 0);
  const columns: Columns = Object.fromEntries(
    Object.entries(HEADINGS).map(([key, headings]) => [key, find(headings)]),
  );
  return columns.target === undefined ? undefined : columns;
}

/** Without a header, each column is known by what it holds. */
export function guessColumns(rows: CsvRow[]): Columns {
  const sample = rows.slice(0, 200);
  const width = Math.min(20, Math.max(...sample.map((r) => r.cells.length)));
  const cellsAt = (index: number) => sample.map((r) => r.cells[index] ?? "");
  let free = Array.from({ length: width }, (_, index) => index);

  function take(test: (cell: string) => unknown) {
    const score = (index: number) => cellsAt(index).filter(test).length;
    const [best] = free.filter(score).sort((a, b) => score(b) - score(a));
    free = free.filter((index) => index !== best);
    return best;
  }
  const target = take(holdsTarget);
  const path = take((cell) => cell.startsWith("/"));
  const permission = take(toPermission);

  // Names come before the permission; what follows it is more likely a note.
  const [first, second] = free.filter(
    (index) => index < (permission ?? width) && cellsAt(index).some(Boolean),
  );
  const columns = { target, path, permission };
  if (first === undefined) return columns;
  const names = cellsAt(first).filter(Boolean);
  const isShare =
    path === undefined
      ? second !== undefined || new Set(names).size < names.length
      : first < path;
  return isShare
    ? { ...columns, share: first, name: second }
    : { ...columns, name: first };
}
