import { matchesTag } from "../if-match";
import { Problem } from "../problem";

export const PRECONDITION_HEADERS = {
  "If-Match": "The version that this replaces.",
  "If-None-Match": "`*`, to refuse a name that is taken.",
};

export const versionTag = (version: number) => ({ ETag: `"${version}"` });

/** Call it inside `inWorkspace`, so that the version stays the current one. */
export function checkVersion(
  headers: Headers,
  subject: string,
  current: { version: number; author: string } | undefined,
): void {
  const [wanted, unwanted] = ["If-Match", "If-None-Match"].map((name) => {
    const header = headers.get(name);
    if (header === null) return undefined;
    return current !== undefined && matchesTag(header, current.version);
  });
  if (wanted !== false && !unwanted) return;

  const detail = current
    ? `The ${subject} is at version ${current.version}, which ${current.author} saved. Read it, then retry.`
    : `The ${subject} does not exist, or has been removed.`;
  throw new Problem("stale", detail, { version: current?.version ?? null });
}
