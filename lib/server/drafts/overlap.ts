import type { DescribedDifference } from "@/lib/schema/describe";

/** Not by pointer, since rows may have moved since a draft's base. */
function gist({ trail, action, before, after }: DescribedDifference): string {
  return JSON.stringify([trail, action, after ?? before]);
}

/** Whether a request makes any of the differences that a draft makes. */
export function overlaps(
  drafted: DescribedDifference[],
  requested: DescribedDifference[],
): boolean {
  const given = new Set(requested.map(gist));
  return drafted.some((difference) => given.has(gist(difference)));
}
