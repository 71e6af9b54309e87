import { sortedSet, trim, type Changes } from "./chunks";

/** nctl's `PatchCustomHostnames`. It never fails, and validates nothing. */
export function patchCustomHostnames(
  current: string[] | undefined,
  { clear = false, add = [], remove = [] }: Changes,
): string[] {
  const removed = new Set(remove.map(trim));
  const names = [...(clear ? [] : (current ?? [])), ...add].map(trim);
  return sortedSet(names.filter((name) => name && !removed.has(name)));
}
