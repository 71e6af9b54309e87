import * as z from "zod";

export const storedSchema = z.object({
  bytes: z.number(),
  objects: z.number(),
});

export const usagePointSchema = storedSchema.extend({
  start: z.string().describe("Inclusive."),
  end: z.string().describe("Exclusive."),
  bytesDeleted: z.number(),
  bytesReceived: z.number(),
  bytesSent: z.number(),
});

export type Stored = z.infer<typeof storedSchema>;
export type UsagePoint = z.infer<typeof usagePointSchema>;

export interface Period {
  from: Date;
  to: Date;
  /** How much time one point covers, from 1 to 24. */
  hours: number;
}

/** What a resource stores and transfers. */
export interface Metrics {
  total(id: string): Promise<Stored>;
  buckets(id: string): Promise<(Stored & { name: string })[]>;
  /** Every point of the period, oldest first. */
  series(id: string, period: Period): Promise<UsagePoint[]>;
}
