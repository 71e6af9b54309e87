import { lstat, readdir, readFile, rename, rm, rmdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { decodeExactly } from "@/lib/formats/exact-text";
import { ImportError } from "@/lib/formats/file-error";
import { literal } from "@/lib/schema/describe";
import {
  changeFiles,
  createFolder,
  isTemporary,
  syncFolder,
  temporaryPath,
  type FileChanges,
} from "../files/atomic-write";
import { unlessMissing } from "../files/file-errors";
import type { Files } from "../provider";
import { ProviderError } from "../provider-error";

export interface ResourceFolder {
  path: string;
  /** What messages call it, without the host's part of the path. */
  label: string;
  /** The files that belong to the form. No other is read or touched. */
  names: string[];
}

/** An ID is one folder's name: never a path, `..` or a hidden file. */
export function refuseName(id: string): string | undefined {
  if (/^\w[\w.-]{0,254}$/.test(id)) return undefined;
  return "The name becomes a folder. Use 1 to 255 letters, digits, `.`, `-` and `_`, and do not start with `.` or `-`.";
}

/** What it takes to get from one set of files to another. */
export function changesBetween(current: Files, wanted: Files): FileChanges {
  return Object.fromEntries(
    Object.keys({ ...wanted, ...current })
      .filter((name) => current[name] !== wanted[name])
      .map((name) => [name, wanted[name]]),
  );
}

/** Links are never followed, because they could lead out of the folder. */
async function entriesOf({ path, label }: ResourceFolder) {
  const status = await unlessMissing(lstat(path));
  if (!status) return undefined;
  if (!status.isDirectory()) {
    throw new ProviderError(
      "refused",
      `${label} is a file or a link. Move it away, or put a folder in its place.`,
    );
  }
  return readdir(path, { withFileTypes: true });
}

/** The form's files, or nothing if there is no such folder. */
export async function readFiles(folder: ResourceFolder) {
  const entries = await entriesOf(folder);
  if (!entries) return undefined;

  const files: Files = {};
  for (const entry of entries) {
    if (!folder.names.includes(entry.name)) continue;
    const unreadable = (cause: string) =>
      new ProviderError(
        "refused",
        `In ${folder.label}, ${entry.name} ${cause}`,
      );

    if (!entry.isFile()) {
      throw unreadable("is a link or a folder. Put a plain file in its place.");
    }
    const bytes = await readFile(join(folder.path, entry.name));
    try {
      files[entry.name] = decodeExactly(bytes);
    } catch (error) {
      if (!(error instanceof ImportError)) throw error;
      const line = error.position?.line;
      throw unreadable(`is not UTF-8 text, at line ${line}. Save it as UTF-8.`);
    }
  }
  return files;
}

export async function writeFiles(folder: ResourceFolder, wanted: Files) {
  const current = await readFiles(folder);
  if (!current) return createFolder(folder.path, wanted);
  try {
    await changeFiles(folder.path, changesBetween(current, wanted));
  } catch (error) {
    // The files before the one that failed may be in place already.
    await putBack(folder, current, wanted).catch(() => undefined);
    throw error;
  }
}

async function putBack(folder: ResourceFolder, old: Files, wanted: Files) {
  const left = (await readFiles(folder)) ?? {};
  const ours = Object.entries(changesBetween(left, old)).filter(
    ([name]) => left[name] === wanted[name],
  );
  await changeFiles(folder.path, Object.fromEntries(ours));
}

/** Refuses, with nothing removed, while the folder holds anything else. */
export async function removeFolder(folder: ResourceFolder) {
  const names = (await entriesOf(folder))?.map((entry) => entry.name);
  if (!names) return;

  const foreign = names.filter(
    (name) => !folder.names.includes(name) && !isTemporary(name),
  );
  if (foreign.length > 0) {
    const some = foreign.sort().slice(0, 5).map(literal).join(", ");
    throw new ProviderError(
      "refused",
      `${folder.label} also holds files that Formwork did not write, so nothing was removed. Move them away first: ${some}${foreign.length > 5 ? " and others" : ""}.`,
    );
  }

  // Moved aside first, so that a crash never leaves half a resource.
  const parent = dirname(folder.path);
  const aside = temporaryPath(parent);
  await rename(folder.path, aside);
  await syncFolder(parent);
  for (const name of names) await rm(join(aside, name));
  await rmdir(aside);
}
