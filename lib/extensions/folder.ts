/** Reads extensions from disk. Links are followed, as mounted volumes use them. */
import { readdir, readFile, stat } from "node:fs/promises";
import path from "node:path";
import { MAX_FILES, MAX_SOURCE_LENGTH } from "@/forms/custom/sources/source";
import { FILE_NAMES, type Extension, type ExtensionType } from "./extension";

export interface OnDisk extends Extension {
  /** What its files' names start from, relative to the folder that was read. */
  within: string;
  /** Why its files could not be read. */
  fault?: { file: string; message: string };
}

const ENDINGS = {
  blueprint: /\.ya?ml$/,
  component: /\.ya?ml$/,
  form: /\.(ya?ml|json|toml)$/,
  template: /\.tera$/,
};
const MAX_DEPTH = 4;

class Unreadable extends Error {}

const join = (...parts: string[]) =>
  path.join(/* turbopackIgnore: true */ ...parts);

const codeOf = (error: unknown) =>
  error instanceof Error && "code" in error ? String(error.code) : undefined;

/** Node's own messages hold absolute paths, which members should not see. */
function faultOf(file: string, error: unknown) {
  if (error instanceof Unreadable) return { file, message: error.message };
  const code = codeOf(error);
  if (code === undefined) throw error;
  const message = `This cannot be read (${code}). Check its permissions, and where it leads if it is a link.`;
  return { file, message };
}

async function namesIn(folder: string) {
  const names = await readdir(folder);
  return names.filter((name) => !name.startsWith(".")).sort();
}

/**
 * Each is a file `NAME.ENDING` or a folder `NAME`. With `only`, no other is
 * opened. A fault in one is reported with it, and never thrown.
 */
export async function readFolder(
  folder: string,
  type: ExtensionType,
  only?: string,
): Promise<OnDisk[]> {
  let items: string[];
  try {
    items = await namesIn(folder);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return [];
    const name = path.basename(folder);
    if (only !== undefined && only !== name) return [];
    return [{ type, name, files: {}, within: "", fault: faultOf("", error) }];
  }

  const found = new Map<string, OnDisk>();
  for (const item of items) {
    const name = item.replace(ENDINGS[type], "");
    if (only !== undefined && name !== only) continue;
    const read = await readItem(folder, item, type).catch((error) => ({
      files: {},
      within: "",
      fault: faultOf(item, error),
    }));
    if (!read) continue;
    const twice = found.has(name) && {
      fault: { file: item, message: "Another file or folder has this name." },
    };
    found.set(name, { type, name, ...read, ...twice });
  }
  return [...found.values()];
}

async function readItem(folder: string, item: string, type: ExtensionType) {
  const isFolder = (await stat(join(folder, item))).isDirectory();
  if (!isFolder && !ENDINGS[type].test(item)) return undefined;

  const within = isFolder ? item : "";
  const names = !isFolder
    ? [item]
    : type === "form"
      ? await formFilesIn(join(folder, item))
      : (await namesIn(join(folder, item))).filter(
          (name) => name === FILE_NAMES[type],
        );
  if (names.length === 0) return undefined;
  return { within, files: await readFiles(join(folder, within), names) };
}

async function formFilesIn(folder: string, depth = 1): Promise<string[]> {
  const files: string[] = [];
  for (const name of await namesIn(folder)) {
    if (ENDINGS.form.test(name)) {
      files.push(name);
    } else if (depth < MAX_DEPTH) {
      const inner = join(folder, name);
      if (!(await stat(inner)).isDirectory()) continue;
      const below = await formFilesIn(inner, depth + 1);
      files.push(...below.map((file) => `${name}/${file}`));
    }
    if (files.length > MAX_FILES) {
      throw new Unreadable(`A form may have ${MAX_FILES} files.`);
    }
  }
  return files;
}

async function readFiles(folder: string, names: string[]) {
  const files: [string, string][] = [];
  let size = 0;
  for (const name of names) {
    const file = join(folder, name);
    const status = await stat(file);
    // Reading a pipe or a device might never end.
    if (!status.isFile()) throw new Unreadable("This is not an ordinary file.");
    if ((size += status.size) > MAX_SOURCE_LENGTH) {
      throw new Unreadable("This is over the limit of 2 MB.");
    }
    files.push([name, await readFile(file, "utf8")]);
  }
  return Object.fromEntries(files);
}
