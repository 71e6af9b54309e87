import * as z from "zod";
import { storedSchema, usagePointSchema } from "@/lib/providers/usage";
import { retrying } from "../changes/retry";
import type { Access } from "../workspaces/access";
import { openCapability } from "./capability";
import { usageAdvice } from "./usage-advice";

const HOUR = 3_600_000;

export const rangeSchema = z.enum(["24h", "7d", "30d", "90d", "365d"]);

export type Range = z.infer<typeof rangeSchema>;

const RANGES: Record<Range, { days: number; hours: number }> = {
  "24h": { days: 1, hours: 1 },
  "7d": { days: 7, hours: 3 },
  "30d": { days: 30, hours: 24 },
  "90d": { days: 90, hours: 24 },
  "365d": { days: 365, hours: 24 },
};

export const usageSchema = z.object({
  total: storedSchema.describe("What it stores now."),
  buckets: z
    .array(storedSchema.extend({ name: z.string() }))
    .describe("Largest first."),
  hours: z.int().describe("How much time one point covers."),
  series: z.array(usagePointSchema).describe("Oldest first."),
  advice: z.array(z.string()),
});

export type Usage = z.infer<typeof usageSchema>;

export async function getUsage(
  access: Access,
  name: string,
  range: Range,
): Promise<Usage> {
  const { id, remote } = await openCapability(access, name, "metrics");
  const { days, hours } = RANGES[range];
  // Whole intervals, so that a point is a calendar day or hour in UTC.
  const end = Math.floor(Date.now() / (hours * HOUR) + 1) * hours * HOUR;
  const from = new Date(end - days * 24 * HOUR);

  const [total, buckets, series] = await Promise.all([
    retrying(() => remote.total(id)),
    retrying(() => remote.buckets(id)),
    retrying(() => remote.series(id, { from, to: new Date(), hours })),
  ]);
  buckets.sort((a, b) => b.bytes - a.bytes);
  const advice = usageAdvice(buckets, series);
  return { total, buckets, hours, series, advice };
}
