import { randomBytes } from "node:crypto";
import { mkdir, open, rename, rm, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { unlessMissing } from "./file-errors";

type Content = string | Uint8Array;

/** Each file's new content by name. An absent one removes the file. */
export type FileChanges = Record<string, Content | undefined>;

/** A hidden, unused path in `folder`. Renaming from it is atomic. */
export function temporaryPath(folder: string): string {
  return join(folder, `.formwork-${randomBytes(8).toString("hex")}.tmp`);
}

/** Recognises what a crash may have left behind. */
export function isTemporary(name: string): boolean {
  return /^\.formwork-[\da-f]{16}\.tmp$/.test(name);
}

/**
 * Replaces files in the order given, each atomically and durably. All are on
 * disk before the first takes effect, so a full disk changes none of them.
 */
export async function changeFiles(folder: string, changes: FileChanges) {
  const files = Object.entries(changes).map(([name, text]) => ({
    path: join(folder, name),
    staged: temporaryPath(folder),
    text,
  }));

  try {
    for (const { path, staged, text } of files) {
      if (text === undefined) continue;
      const replaced = await unlessMissing(stat(path));
      await writeDurably(staged, text, replaced?.mode);
    }
    for (const { path, staged, text } of files) {
      await (text === undefined
        ? rm(path, { force: true })
        : rename(staged, path));
      await syncFolder(folder);
    }
  } catch (error) {
    await Promise.allSettled(files.map(({ staged }) => rm(staged)));
    throw error;
  }
}

/** Makes a folder appear with all its files, or not at all. */
export async function createFolder(path: string, files: FileChanges) {
  const parent = dirname(path);
  await ensureFolder(parent);

  const staged = temporaryPath(parent);
  await mkdir(staged);
  try {
    await changeFiles(staged, files);
    await rename(staged, path);
  } catch (error) {
    await rm(staged, { recursive: true, force: true });
    throw error;
  }
  await syncFolder(parent);
}

/** `mkdir -p` that survives a power cut. */
export async function ensureFolder(path: string) {
  let folder = resolve(path);
  const outermost = await mkdir(folder, { recursive: true });
  while (outermost !== undefined && folder.length >= outermost.length) {
    folder = dirname(folder);
    await syncFolder(folder);
  }
}

/** A rename or removal is durable only once its folder is synced. */
export async function syncFolder(path: string) {
  // Windows cannot sync a folder.
  if (process.platform === "win32") return;
  const folder = await open(path, "r");
  try {
    await folder.sync();
  } finally {
    await folder.close();
  }
}

async function writeDurably(path: string, text: Content, mode?: number) {
  const file = await open(path, "wx");
  try {
    if (mode !== undefined) await file.chmod(mode & 0o777);
    await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
}
