import type { JsonObject } from "@/lib/patch/json";
import type { Consequence } from "@/lib/schema/form";
import { listed } from "@/lib/schema/messages";
import { describeOrigins } from "./field";
import { covers, rulesOf } from "./rule";

/** For each rule, the origins and methods that no earlier rule allowed. */
export function corsConsequences(
  before: JsonObject,
  after: JsonObject,
): Consequence[] {
  if (before.cors === after.cors) return [];
  const earlier = rulesOf(before);
  const wasAllowed = (origin: string, method: string) =>
    earlier.some(
      ({ origins, methods }) =>
        methods.includes(method) &&
        origins.some((pattern) => covers(pattern, origin)),
    );

  return rulesOf(after).flatMap(({ index, origins, methods }) => {
    // Origins that gain the same methods share a sentence.
    const gains = new Map<string, string[]>();
    for (const origin of origins) {
      const gained = listed(methods.filter((m) => !wasAllowed(origin, m)));
      if (gained) gains.set(gained, [...(gains.get(gained) ?? []), origin]);
    }
    return Array.from(gains, ([gained, origins]) => ({
      effect: "widens" as const,
      path: ["cors", index],
      message: `Pages from ${describeOrigins(origins)} may now make ${gained} requests.`,
    }));
  });
}
