/** Counts the renders of this process, since it started or they were reset. */
import * as z from "zod";
import { singleton } from "../singleton";
import type { Language } from "./languages";

export const statsSchema = z.object({
  total_renders: z.int(),
  successful_renders: z.int(),
  failed_renders: z.int(),
  average_time_ms: z.number(),
  tera_renders: z.int(),
  tera_cache_hits: z.int(),
  nickel_renders: z.int(),
  nickel_cache_hits: z.int(),
  kcl_renders: z.int(),
  kcl_cache_hits: z.int(),
});

type Stats = z.infer<typeof statsSchema>;

const NONE: Stats = {
  total_renders: 0,
  successful_renders: 0,
  failed_renders: 0,
  average_time_ms: 0,
  tera_renders: 0,
  tera_cache_hits: 0,
  nickel_renders: 0,
  nickel_cache_hits: 0,
  kcl_renders: 0,
  kcl_cache_hits: 0,
};

export const renderStats = singleton("render-stats", () => ({ ...NONE }));

export function countRender(
  language: Language,
  outcome: "rendered" | "cached" | "failed",
  milliseconds: number,
): void {
  const stats = renderStats();
  stats.total_renders++;
  stats[outcome === "failed" ? "failed_renders" : "successful_renders"]++;
  stats[`${language}_renders`]++;
  if (outcome === "cached") stats[`${language}_cache_hits`]++;
  stats.average_time_ms +=
    (milliseconds - stats.average_time_ms) / stats.total_renders;
}

export function resetStats(): void {
  Object.assign(renderStats(), NONE);
}
