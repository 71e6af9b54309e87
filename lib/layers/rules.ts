import type { KeyPath, MergeRules, Strategy } from "./merge";

/** Tables merge deeply, arrays and scalars replace, and null inherits. */
export const DEEP_TABLES: MergeRules = {
  strategy: () => "deep",
  isUnset: (value) => value === null,
};

/** `DEEP_TABLES`, but for the keys that a preset lists. */
export function mergeRules(
  exceptions: { path: KeyPath; strategy: Strategy }[],
  isUnset = DEEP_TABLES.isUnset,
): MergeRules {
  const strategy = (at: KeyPath) =>
    exceptions.find(
      ({ path }) =>
        path.length === at.length && path.every((key, i) => key === at[i]),
    )?.strategy ?? "deep";
  return { strategy, isUnset };
}
