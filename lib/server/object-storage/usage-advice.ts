import { describeBytes } from "@/lib/formats/bytes";
import type { Stored, UsagePoint } from "@/lib/providers/usage";
import { literal } from "@/lib/schema/describe";

const SMALL_OBJECT = 1024 ** 2;
/** A few small objects cost nothing worth a word. */
const MANY_OBJECTS = 1000;
const MAX_NAMED = 3;
const TREND_DAYS = 7;

export function usageAdvice(
  buckets: (Stored & { name: string })[],
  series: UsagePoint[],
): string[] {
  return [...smallObjects(buckets), ...steadyGrowth(series)];
}

function smallObjects(buckets: (Stored & { name: string })[]): string[] {
  return buckets
    .filter(
      ({ bytes, objects }) =>
        objects >= MANY_OBJECTS && bytes / objects < SMALL_OBJECT,
    )
    .sort((a, b) => b.objects - a.objects)
    .slice(0, MAX_NAMED)
    .map(
      ({ name, bytes, objects }) =>
        `Objects in ${literal(name)} average ${describeBytes(bytes / objects)}. Sizes from 1 to 100 MiB work best, so bundle small files if you can.`,
    );
}

function steadyGrowth(series: UsagePoint[]): string[] {
  const [first] = series;
  const last = series.at(-1);
  if (!first || !last || last.bytes <= first.bytes) return [];

  const span = Date.parse(last.end) - Date.parse(first.start);
  const days = Math.round(span / 86_400_000);
  const shrank = series.some(
    ({ bytes, bytesDeleted }, index) =>
      bytesDeleted > 0 || bytes < (series[index - 1]?.bytes ?? 0),
  );
  if (days < TREND_DAYS || shrank) return [];
  return [
    `Storage grew by ${describeBytes(last.bytes - first.bytes)} in ${days} days, and nothing was deleted. Check that lifecycle rules expire what you no longer need.`,
  ];
}
