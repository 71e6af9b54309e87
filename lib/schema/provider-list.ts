import { member, type JsonObject, type Slot } from "@/lib/patch/json";
import type { Surroundings } from "./field";

/**
 * A picker's `source` that asks the resource's provider, if it has such a list.
 * `narrow` gives the query. Values that are not filled in yet are left out.
 */
export function providerList(
  list: string,
  narrow?: (siblings: JsonObject, around: Surroundings) => Record<string, Slot>,
) {
  return (siblings: JsonObject, around: Surroundings) => {
    const { connection } = around.context;
    if (!connection?.lists.includes(list)) return undefined;

    const given = narrow?.(siblings, around) ?? {};
    const query = new URLSearchParams();
    for (const key of Object.keys(given)) {
      const value = member(given, key);
      if (typeof value === "string" && value !== "") query.set(key, value);
    }
    const path = `/connections/${connection.name}/options/${list}`;
    return query.size > 0 ? `${path}?${query}` : path;
  };
}
