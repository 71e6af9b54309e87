/** Makes up requests from rules. */
import type { CorsRequest } from "./request";
import { endsOf, type Rule } from "./rule";

/** An origin that the pattern allows. */
export function exampleOrigin(pattern: string): string {
  const ends = endsOf(pattern);
  if (!ends) return pattern;
  const [head, tail] = ends;
  if (/:$/.test(head) && tail === "") return `${head}3000`;
  if (tail.startsWith("://")) return `${head || "https"}${tail}`;
  const start = "https://".startsWith(head) ? "https://" : head;
  return `${start}${tail ? `app${tail}` : "example.org"}`;
}

export function exampleHeader(pattern: string): string {
  return pattern === "*" ? "x-example" : pattern.replace("*", "example");
}

/** A request that the rule allows, or a typical one if there is no rule. */
export function exampleRequest(rule: Rule | undefined): CorsRequest {
  return {
    origin: exampleOrigin(rule?.origins[0] ?? "*"),
    method: rule?.methods[0] ?? "GET",
    headers: [],
  };
}

/** The pattern for what two patterns with a `*` both allow. */
export function intersection(one: string, other: string): string[] {
  const [a, b] = [endsOf(one), endsOf(other)];
  if (!a || !b) return [];
  const head = a[0].length > b[0].length ? a[0] : b[0];
  const tail = a[1].length > b[1].length ? a[1] : b[1];
  const fits = ([start, end]: [string, string]) =>
    head.startsWith(start) && tail.endsWith(end);
  return fits(a) && fits(b) ? [`${head}*${tail}`] : [];
}

/** Text in which a pattern's two ends overlap, as `a.b` does for `a.*.b`. */
export function overlapped(pattern: string): string[] {
  const [head, tail] = endsOf(pattern) ?? ["", ""];
  for (let size = 1; size <= Math.min(head.length, tail.length); size++) {
    if (head.endsWith(tail.slice(0, size))) return [head + tail.slice(size)];
  }
  return [];
}
