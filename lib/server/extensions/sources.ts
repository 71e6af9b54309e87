/** What each source holds. Only lookup.ts says which of them wins. */
import { createHash } from "node:crypto";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { resourceForms } from "@/forms";
import { broken, checkExtension, type Checked } from "@/lib/extensions/check";
import type {
  Content,
  Extension,
  ExtensionName,
  ExtensionType,
  Source,
} from "@/lib/extensions/extension";
import { readFolder, type OnDisk } from "@/lib/extensions/folder";
import type { Component } from "@/lib/blueprints/schema";
import { db } from "../db/database";
import { logFault } from "../log";
import { settings } from "../settings";
import type { Access } from "../workspaces/access";
import { currentExtensions, shelfOf, storedContent } from "./store";

export interface Entry extends ExtensionName, Checked {
  source: Source;
  title: string;
  description: string;
  version: string | null;
  stored?: { id: string; version: number; author: string };
  path?: string;
  /** Absent for a built-in form, which is code. */
  read?(): Promise<Content>;
}

export interface Query {
  type: ExtensionType;
  name?: string;
  /** Those that a blueprint may use. */
  components: Map<string, Component>;
}

/** The bundler makes this the source file's place under the server's root. */
const BUILT_IN = path.resolve(
  /* turbopackIgnore: true */ fileURLToPath(import.meta.url),
  "../../../../forms/blueprints",
);

const MAX_REMEMBERED = 300;
const remembered = new Map<string, Checked>();

export const digestOf = (value: unknown) =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex");

/** Files are read at every lookup, but only what has changed is checked. */
function check(extension: Extension, { components }: Query): Checked {
  const key = digestOf([extension, [...components.values()]]);
  const checked = remembered.get(key) ?? checkAlone(extension, components);
  remembered.delete(key);
  remembered.set(key, checked);
  for (const old of [...remembered.keys()].slice(0, -MAX_REMEMBERED)) {
    remembered.delete(old);
  }
  return checked;
}

/** Not even a fault of ours in reading one may take the others with it. */
function checkAlone(extension: Extension, components: Query["components"]) {
  try {
    return checkExtension(extension, (name) => components.get(name));
  } catch (error) {
    const [file = ""] = Object.keys(extension.files);
    return broken(file, logFault(error, "An extension could not be checked"));
  }
}

const declaredVersion = ({ meaning }: Checked) =>
  (meaning?.blueprint ?? meaning?.component)?.version;

async function fromDatabase(
  access: Access,
  source: "user" | "workspace",
  query: Query,
): Promise<Entry[]> {
  const { type, name: only } = query;
  const rows = await currentExtensions(db(), shelfOf(access, source), type)
    .$if(only !== undefined, (q) => q.where("extensions.name", "=", only ?? ""))
    .execute();
  const entries: Entry[] = [];
  for (const { name, title, description, ...stored } of rows) {
    const read = () => storedContent(db(), stored.id);
    const entry = { type, name, source, title, description, stored, read };
    // These stand alone, and were checked when they were saved.
    if (type === "form" || type === "template") {
      entries.push({ ...entry, version: `${stored.version}`, problems: [] });
      continue;
    }
    const checked = check({ type, name, ...(await read()) }, query);
    const version = declaredVersion(checked) ?? null;
    entries.push({ ...entry, ...checked, version });
  }
  return entries;
}

function fromDisk(
  { within, fault, ...extension }: OnDisk,
  source: Source,
  query: Query,
): Entry {
  const { type, name, files } = extension;
  const checked = fault
    ? broken(fault.file, fault.message)
    : check(extension, query);
  const { meaning } = checked;
  const folder = path.posix.join(`${type}s`, within);
  const file = within ? "" : (fault?.file ?? Object.keys(files)[0] ?? "");
  return {
    type,
    name,
    source,
    ...checked,
    title: meaning?.title ?? name,
    description: meaning?.description ?? "",
    version: meaning
      ? (declaredVersion(checked) ?? digestOf(meaning.content).slice(0, 7))
      : null,
    ...(source === "instance" && { path: path.posix.join(folder, file) }),
    read: async () => meaning?.content ?? { files },
  };
}

async function fromFolder(folder: string, source: Source, query: Query) {
  const found = await readFolder(folder, query.type, query.name);
  return found.map((one) => fromDisk(one, source, query));
}

async function builtIn(query: Query): Promise<Entry[]> {
  const { type, name } = query;
  if (type === "template") return [];
  if (type !== "form") {
    const inner = type === "component" ? "components" : "";
    const folder = path.join(/* turbopackIgnore: true */ BUILT_IN, inner);
    return fromFolder(folder, "built-in", query);
  }
  return resourceForms
    .filter(({ kind }) => name === undefined || kind === name)
    .map(({ kind, root, description }) => ({
      type,
      name: kind,
      source: "built-in",
      description,
      title: root.label,
      version: null,
      problems: [],
    }));
}

export function entriesIn(access: Access, source: Source, query: Query) {
  if (source === "built-in") return builtIn(query);
  if (source !== "instance") return fromDatabase(access, source, query);
  const { extensionsDir } = settings();
  return fromFolder(
    path.join(/* turbopackIgnore: true */ extensionsDir, `${query.type}s`),
    source,
    query,
  );
}
