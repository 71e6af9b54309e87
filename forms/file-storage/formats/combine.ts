import { addRows, pairRows, type Identity } from "@/lib/formats/add-rows";
import {
  isObject,
  stableText,
  type Json,
  type JsonObject,
} from "@/lib/patch/json";
import type { ImportMode } from "@/lib/schema/tools";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { unusedName } from "../names";
import { directoryOf } from "../shares";
import { entryName, hasGeneratedName, shareName } from "./generated-names";

const by = (key: string) => (row: Json) => textAt(row, key);

/**
 * Shares are known by their directory and entries by their client, never by
 * name alone: that would hand one client's access to another.
 */
export function combine(
  current: JsonObject,
  given: JsonObject,
  mode: ImportMode,
): JsonObject {
  const spec = { ...current, ...given };

  if (given.labels && mode === "add") {
    const [old, rows] = [rowsAt(current, "labels"), rowsAt(given, "labels")];
    spec.labels = addRows(old, rows, pairRows(old, rows, [by("key")]));
  }
  // A service has one network at most, so a given one takes its place.
  if (mode === "add" && rowsAt(given, "networks").length === 0) {
    spec.networks = current.networks;
  }
  if (given.shares) {
    spec.shares = combineRows(current, given, mode, {
      key: "shares",
      identities: [(share) => directoryOf(textAt(share, "path"))],
      generate: shareName,
      update: (old, share) => ({
        path: old.path,
        acl: combineRows(old, share, mode, ENTRIES),
      }),
    });
  }
  return spec;
}

interface Rows {
  key: string;
  identities: Identity[];
  generate(row: Json): string;
  update(old: JsonObject, given: JsonObject): JsonObject;
}

const ENTRIES: Rows = {
  key: "acl",
  identities: [
    stableText,
    (entry) => stableText([by("target")(entry), by("permission")(entry)]),
    by("target"),
  ],
  generate: entryName,
  update: (_old, entry) => entry,
};

function combineRows(
  current: JsonObject,
  given: JsonObject,
  mode: ImportMode,
  { key, identities, generate, update }: Rows,
): Json[] {
  const olds = rowsAt(current, key);
  const news = rowsAt(given, key).filter(isObject);
  const origins = pairRows(olds, news, identities);

  const keepsName = (row: Json) =>
    mode === "add" || hasGeneratedName(row, generate);
  const rows = news.map((row, index) => {
    const old = olds[origins[index] ?? -1];
    if (!isObject(old)) return { row, settled: false };
    const settled = keepsName(row);
    const name = settled ? old.name : row.name;
    return { row: { ...old, ...update(old, row), name }, settled };
  });

  const taken =
    mode === "add"
      ? [...olds]
      : rows.filter(({ settled }) => settled).map(({ row }) => row);
  const named = rows.map(({ row, settled }) => {
    if (settled) return row;
    const unique = { ...row, name: unusedName(textAt(row, "name"), taken) };
    taken.push(unique);
    return unique;
  });
  return mode === "add" ? addRows(olds, named, origins) : named;
}
