import { ProviderError } from "../provider-error";

const NOT_ALLOWED =
  "Formwork lacks permission. Check the owner and mode of the folder and its files";

const CAUSES: Record<string, string> = {
  EACCES: NOT_ALLOWED,
  EPERM: NOT_ALLOWED,
  ENOSPC: "the disk is full. Free some space and try again",
  EDQUOT: "the disk quota is used up. Free some space and try again",
  EROFS: "the disk is read-only. Mount it for writing",
  ENOENT: "something else removed it meanwhile. Try again",
  ENOTEMPTY: "something else wrote to it meanwhile. Try again",
  ENOTDIR: "a file stands where a folder belongs. Move it away",
  EEXIST: "a file stands where a folder belongs. Move it away",
  EISDIR: "a folder stands where a file belongs. Move it away",
};

function systemCode(error: unknown): string | undefined {
  return error instanceof Error && "syscall" in error && "code" in error
    ? String(error.code)
    : undefined;
}

/** The result, or nothing if the file or folder does not exist. */
export async function unlessMissing<T>(work: Promise<T>) {
  try {
    return await work;
  } catch (error) {
    if (systemCode(error) === "ENOENT") return undefined;
    throw error;
  }
}

/**
 * Reports a failure as "Could not `action`: …". Node's own messages hold
 * absolute paths, which members of a workspace have no business seeing.
 */
export async function explainFileErrors<T>(
  action: string,
  work: Promise<T>,
  details?: ProviderError["details"],
) {
  try {
    return await work;
  } catch (error) {
    const code = systemCode(error);
    if (code === undefined) throw error;
    const cause = CAUSES[code] ?? `the file system answered ${code}`;
    throw new ProviderError(
      "refused",
      `Could not ${action}: ${cause}.`,
      details,
    );
  }
}
