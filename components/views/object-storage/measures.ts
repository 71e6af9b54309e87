import { describeBytes } from "@/lib/formats/bytes";
import type { UsagePoint } from "@/lib/providers/usage";

export const BYTES = { base: 1024, describe: describeBytes } as const;

export const COUNT = {
  base: 1000,
  describe: (amount: number) => amount.toLocaleString("en"),
} as const;

export interface Measure {
  label: string;
  key: Exclude<keyof UsagePoint, "start" | "end">;
  unit: typeof BYTES | typeof COUNT;
}

export const MEASURES = {
  storage: { label: "Storage", key: "bytes", unit: BYTES },
  objects: { label: "Objects", key: "objects", unit: COUNT },
  sent: { label: "Sent", key: "bytesSent", unit: BYTES },
  received: { label: "Received", key: "bytesReceived", unit: BYTES },
} satisfies Record<string, Measure>;

/** In UTC, as the intervals are. A day needs no hour. */
export function describeTime(time: string, hours: number): string {
  return new Date(time).toLocaleString("en-GB", {
    timeZone: "UTC",
    day: "numeric",
    month: "short",
    ...(hours < 24
      ? { hour: "2-digit", minute: "2-digit" }
      : { year: "numeric" }),
  });
}
