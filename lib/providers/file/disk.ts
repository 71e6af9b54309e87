import { constants, type Stats } from "node:fs";
import { link, lstat, open, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { exactText, MAX_FILE_BYTES, TOO_LARGE } from "@/lib/formats/exact-text";
import { literal } from "@/lib/schema/describe";
import {
  editedMeanwhile,
  orUnreadable,
  unreadable,
} from "../documents/documents";
import { syncFolder, temporaryPath } from "../files/atomic-write";
import { unlessMissing } from "../files/file-errors";
import { ProviderError } from "../provider-error";
import { throughLink } from "./confinement";

export interface BoundFile {
  /** Its path within the connection's folder, which is all that messages show. */
  id: string;
  path: string;
}

export async function readText({ id, path }: BoundFile) {
  const status = await unlessMissing(lstat(path));
  if (!status) return undefined;
  if (status.isSymbolicLink()) throw throughLink(id);
  if (!status.isFile()) throw unreadable(id, "It is not a plain file.");
  if (status.size > MAX_FILE_BYTES) throw unreadable(id, TOO_LARGE);

  // A link or a pipe may have taken its place since.
  const { O_RDONLY, O_NOFOLLOW, O_NONBLOCK } = constants;
  const file = await open(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
  const bytes = await file.readFile().finally(() => file.close());
  return orUnreadable(id, () => exactText(bytes));
}

/** `mode` is for a file that is new. One that is replaced keeps its own. */
export async function replaceText(
  file: BoundFile,
  { from, to, mode }: { from?: string; to?: string; mode: number },
) {
  const folder = dirname(file.path);
  const staged = temporaryPath(folder);
  try {
    const old = await unlessMissing(lstat(file.path));
    if (to !== undefined)
      await stage({ ...file, path: staged }, to, old ?? mode);

    // After the slow part, so that an edit has the least time to slip in.
    if ((await readText(file)) !== from) throw editedMeanwhile();
    if (to === undefined) await rm(file.path);
    else if (from !== undefined) await rename(staged, file.path);
    // Unlike a rename, this fails if a file has appeared.
    else await link(staged, file.path);
  } finally {
    await rm(staged, { force: true });
  }
  await syncFolder(folder);
}

async function stage(
  { id, path }: BoundFile,
  text: string,
  like: Stats | number,
) {
  const isNew = typeof like === "number";
  const file = await open(path, "wx", isNew ? like : 0o600);
  try {
    await file.writeFile(text);
    if (!isNew) {
      const { uid, gid } = await file.stat();
      if (uid !== like.uid || gid !== like.gid) {
        await file.chown(like.uid, like.gid).catch(() => refuseOwner(id));
      }
      await file.chmod(like.mode & 0o7777);
    }
    await file.sync();
  } finally {
    await file.close();
  }
}

function refuseOwner(id: string): never {
  throw new ProviderError(
    "denied",
    `Formwork cannot replace ${literal(id)} and keep its owner and group. Run Formwork as its owner, or give the file to Formwork's user.`,
  );
}
