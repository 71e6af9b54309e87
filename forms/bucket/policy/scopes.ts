/** Key patterns, such as `docs/*`, arranged from the broadest to the narrowest. */
import { exampleOf, matches } from "./wildcard";

/** The most scopes that are made by combining two others. */
const MAX_COMBINED = 100;

/** Adds `*` and overlaps such as `docs/*.png`, and puts the broadest first. */
export function arrange(scopes: string[]): string[] {
  const starts = scopes.filter((scope) => scope.endsWith("*"));
  const combined = scopes
    .filter((scope) => /\*./.test(scope))
    .slice(0, MAX_COMBINED)
    .flatMap((scope) => {
      const star = scope.indexOf("*");
      return starts
        .filter((start) => start.startsWith(scope.slice(0, star)))
        .filter((start) => start !== scope)
        .map((start) => start.slice(0, -1) + scope.slice(star));
    })
    .slice(0, MAX_COMBINED);

  const fixed = (scope: string) =>
    scope.replaceAll("*", "").length + (scope.includes("*") ? 0 : 0.5);
  return [...new Set(["*", ...scopes, ...combined])].sort(
    (a, b) => fixed(a) - fixed(b),
  );
}

/** Of arranged items, those that differ from the last one kept around them. */
export function outline<T extends { scope: string }>(
  items: T[],
  differs: (item: T, outer: T | undefined) => boolean,
) {
  const kept: { item: T; outer: T | undefined }[] = [];
  for (const item of items) {
    const example = exampleOf(item.scope);
    const outer = kept.findLast((k) => matches(k.item.scope, example))?.item;
    if (differs(item, outer)) kept.push({ item, outer });
  }
  return kept;
}
