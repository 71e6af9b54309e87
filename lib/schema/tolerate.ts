import { member, type Json, type Slot } from "@/lib/patch/json";
import { toPointer, type Path } from "@/lib/patch/path";
import { matchRows, type Origins } from "@/lib/patch/rows";
import { memberShape, same, VALUE, type Shape } from "@/lib/patch/shape";
import { isError, type Issue } from "./issue";

interface Edited {
  shape: Shape;
  before: Slot;
  after: Slot;
}

/**
 * Turns errors that were there before, in parts that nobody touched, into
 * warnings. The provider holds that value, so it must not block other edits.
 */
export function tolerateInherited(
  issues: Issue[],
  edited: Edited,
  earlierIssues: () => Issue[],
): Issue[] {
  if (edited.before === undefined || !issues.some(isError)) return issues;

  const matches = new Map<Json[], Origins>();
  const signature = (path: Path, message: string) =>
    `${toPointer(path)} ${message}`;
  // Validating the earlier document is costly, and a fresh typo does not need it.
  let inherited: Set<string> | undefined;

  return issues.map((issue) => {
    if (!isError(issue) || issue.inView) return issue;
    const earlier = untouchedPath(edited, issue.path, matches);
    if (!earlier) return issue;
    inherited ??= new Set(
      earlierIssues().map(({ path, message }) => signature(path, message)),
    );
    return inherited.has(signature(earlier, issue.message))
      ? { ...issue, severity: "warning" }
      : issue;
  });
}

/** Where the value at `path` was before, if it is still what it was. */
function untouchedPath(
  { shape, before, after }: Edited,
  path: Path,
  matches: Map<Json[], Origins>,
): Path | undefined {
  const [key, ...rest] = path;
  if (key === undefined) return same(shape, before, after) ? [] : undefined;

  let earlierKey = key;
  let child: Edited;
  if (Array.isArray(before) && Array.isArray(after)) {
    const list =
      shape.type === "list"
        ? shape
        : { type: "list" as const, row: VALUE, keys: [], ordered: false };
    if (!matches.has(after)) matches.set(after, matchRows(list, before, after));
    const origin = matches.get(after)?.[Number(key)];
    if (origin === undefined) return undefined;
    earlierKey = origin;
    child = {
      shape: list.row,
      before: before[origin],
      after: after[Number(key)],
    };
  } else {
    const name = String(key);
    child = {
      shape: memberShape(shape, name),
      before: member(before, name),
      after: member(after, name),
    };
  }
  const tail = untouchedPath(child, rest, matches);
  return tail && [earlierKey, ...tail];
}
