import { excerpt, FileError, type Warn } from "@/lib/formats/file-error";
import { treeOf, type Tree } from "@/lib/formats/tree";
import { groupBy } from "@/lib/patch/group-by";
import { parseTarget, prefixLength, type Block } from "../access/block";
import { directoryOf } from "../shares";
import { unsupportedKind } from "./clients";

/** What a file says about one client. */
export interface Client {
  target: string;
  /** "ro", "rw", "none", or a word that the user will have to fix. */
  permission: string;
  name?: string;
  offset: number;
}

/** A path with some of its clients. Several lines may have one path. */
export interface ShareLine {
  path: string;
  name?: string;
  clients: Client[];
  offset: number;
}

type Entry = Client & { block?: Block };

const RANKS = ["none", "ro", "rw"];

/** Well over the form's limits. A list that is a little over can be trimmed. */
const MAX_ROWS = 500;
const MAX_CLIENTS = 25_000;

export function checkRowCount(rows: number, offset?: number): void {
  if (rows <= MAX_ROWS) return;
  const message =
    "This is far over the limit of 255 shares with 50 ACL entries each. Split it up, or use address ranges.";
  throw new FileError(message, offset);
}

export function toShares(lines: ShareLine[], warn: Warn): Tree {
  if (lines.flatMap((line) => line.clients).length > MAX_CLIENTS) {
    checkRowCount(Infinity, lines.at(-1)?.offset);
  }
  const groups = groupBy(lines, ({ path }) => directoryOf(path));
  checkRowCount(groups.size, lines.at(-1)?.offset);

  const shares = [...groups.values()].map((group) => {
    const { path = "", offset } = group[0] ?? {};
    const clients = group.flatMap((line) => line.clients);
    checkRowCount(clients.length, offset);
    const name = group.find((line) => line.name)?.name ?? "";
    const acl = toEntries(clients, warn).map(toEntryTree);
    return treeOf(
      { name: { value: name }, path: { value: path }, acl: { value: acl } },
      offset,
    );
  });
  return { value: shares };
}

function toEntryTree({ name = "", target, permission, offset }: Client): Tree {
  const [value, access] = [{ value: target }, { value: permission }];
  return treeOf(
    { name: { value: name }, target: value, permission: access },
    offset,
  );
}

function toEntries(clients: Client[], warn: Warn): Entry[] {
  const kept = new Map<string, Entry>();
  const lost: Entry[] = [];

  for (const client of clients) {
    const { target, permission, name, offset } = client;
    const entry = { ...client, block: parseTarget(target)?.block };
    const kind = unsupportedKind(target);
    if (kind) {
      const message = `${excerpt(target)} is ${kind}, and was left out. A client must be an IP address, a range or \`*\`.`;
      warn(message, offset);
    }
    if (kind || permission === "none") {
      lost.push(entry);
      continue;
    }

    const key = JSON.stringify([target, name]);
    const twin = kept.get(key);
    if (!twin) kept.set(key, entry);
    else if (twin.permission !== permission) {
      if (twin.permission === "rw") twin.permission = permission;
      const message = `${excerpt(target)} is listed twice for this path, with different permissions. It gets ${excerpt(twin.permission)}.`;
      warn(message, offset);
    }
  }

  const entries = [...kept.values()];
  for (const entry of lost) keepLimit(entry, entries, warn);
  const remaining = entries.filter(({ permission }) => permission !== "none");
  for (const entry of remaining) warnOfOverride(entry, remaining, warn);
  return remaining;
}

const isWider = (entry: Entry, other: Entry) =>
  RANKS.includes(other.permission) &&
  RANKS.indexOf(entry.permission) > RANKS.indexOf(other.permission);

/** A name could stand for any address, so only a range of them all is sure to. */
function covers({ block: outer }: Entry, { block: inner }: Entry): boolean {
  if (outer === undefined) return false;
  return inner === undefined
    ? prefixLength(outer) === 0
    : inner.startsWith(outer);
}

/** A client that was left out must not gain from a wider entry around it. */
function keepLimit(lost: Entry, entries: Entry[], warn: Warn): void {
  const who = excerpt(lost.target);
  const unsure: string[] = [];

  for (const entry of entries.filter((entry) => isWider(entry, lost))) {
    if (covers(entry, lost)) {
      entry.permission = lost.permission;
      const outcome =
        lost.permission === "ro" ? "was made read-only" : "was left out too";
      const message = `${excerpt(entry.target)} ${outcome}, or it would give ${who} more access than the file does.`;
      warn(message, entry.offset);
    } else if (lost.block === undefined && entry.target.includes("/")) {
      unsure.push(excerpt(entry.target));
    }
  }
  if (unsure.length > 0) {
    const message = `Check that ${who} is outside ${unsure.slice(0, 5).join(", ")}: inside, it would get more access than the file gives it.`;
    warn(message, lost.offset);
  }
}

/** NFS servers prefer the more specific entry, and this form the wider. */
function warnOfOverride(entry: Entry, entries: Entry[], warn: Warn): void {
  if (entry.block === undefined) return;
  const wider = entries.find(
    (other) => isWider(other, entry) && covers(other, entry),
  );
  if (!wider) return;
  const message = `${excerpt(entry.target)} is read-only, but ${excerpt(wider.target)} will let it write: here, the most permissive entry wins.`;
  warn(message, entry.offset);
}
