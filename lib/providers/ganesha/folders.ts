import { constants, lstat, mkdir, open } from "node:fs/promises";
import { dirname, join } from "node:path";
import { literal } from "@/lib/schema/describe";
import { ensureFolder, syncFolder } from "../files/atomic-write";
import { explainFileErrors, unlessMissing } from "../files/file-errors";
import { ProviderError } from "../provider-error";

/**
 * Open to all, so that the ACL decides. Only the folder's group may merely pass
 * through: Ganesha puts clients in it that are on their way to an inner share.
 */
const MODE = 0o717;

export function folderGroup(): number {
  return process.getegid?.() ?? 0;
}

/** Creates what is missing, and leaves a folder that exists as it is. */
export async function ensureShareFolder(root: string, directory: string) {
  await explainFileErrors("create the root folder", ensureFolder(root));
  let path = root;
  for (const segment of directory.split("/").slice(1)) {
    path = join(path, segment);
    const label = literal(path.slice(root.length));
    await explainFileErrors(`create the folder ${label}`, ensure(path, label));
  }
}

async function ensure(path: string, label: string) {
  const status = await unlessMissing(lstat(path));
  if (status?.isDirectory()) return;
  if (status) {
    const message = status.isSymbolicLink()
      ? `${label} is a link, which could lead out of the root folder. Put a folder in its place, or choose another path.`
      : `${label} is a file. Move it away, or choose another path.`;
    throw new ProviderError("refused", message);
  }

  await mkdir(path);
  // A client that may write to the parent could have put a link here since.
  const folder = await open(path, constants.O_DIRECTORY | constants.O_NOFOLLOW);
  try {
    await folder.chown(-1, folderGroup());
    await folder.chmod(MODE);
  } finally {
    await folder.close();
  }
  await syncFolder(dirname(path));
}
