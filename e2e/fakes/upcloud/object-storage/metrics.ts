import { groupBy } from "@/lib/patch/group-by";
import { invalid, ok, paged, route, type Route } from "../route";
import { BASE, type HourOfUsage, type Service, type Store } from "./store";

const HOUR = 3_600_000;

const LEVELS = ["bytes_total", "objects_total"] as const;
const FLOWS = [
  "bytes_created",
  "bytes_deleted",
  "bytes_received",
  "bytes_transmitted",
  "objects_created",
  "objects_deleted",
] as const;

const sum = (amounts: number[]) => amounts.reduce((a, b) => a + b, 0);

export function totalsOf(service: Service) {
  const buckets = service.buckets.filter(({ deleted }) => !deleted);
  return {
    total_objects: sum(buckets.map((bucket) => bucket.total_objects)),
    total_size_bytes: sum(buckets.map((bucket) => bucket.total_size_bytes)),
  };
}

function timeIn(query: URLSearchParams, name: string, usual: number): number {
  const text = query.get(name);
  if (text === null) return usual;
  const isRfc3339 = /^\d{4}-\d\d-\d\dT[\d:.]{8,}(Z|[+-]\d\d:\d\d)$/.test(text);
  if (isRfc3339 && !Number.isNaN(Date.parse(text))) return Date.parse(text);
  throw invalid({ name, reason: "Must be an RFC 3339 time." });
}

/** Oldest first. An interval in which nothing was recorded has no row. */
function seriesOf(service: Service, query: URLSearchParams) {
  const to = timeIn(query, "to", Date.now());
  const from = timeIn(query, "from", to - 24 * HOUR);
  if (from >= to) throw invalid({ name: "from", reason: "Must precede to." });
  const interval = query.get("interval") ?? "1h";
  if (!/^([1-9]|1\d|2[0-4])h$/.test(interval)) {
    throw invalid({ name: "interval", reason: "Must be from 1h to 24h." });
  }

  const length = parseInt(interval) * HOUR;
  const timeOf = (hour: HourOfUsage) => Date.parse(hour.start_at);
  const hours = service.hours
    .filter((hour) => timeOf(hour) >= from && timeOf(hour) < to)
    .sort((a, b) => timeOf(a) - timeOf(b));
  const iso = (time: number) =>
    new Date(time).toISOString().replace(".000", "");

  const spans = groupBy(hours, (hour) => Math.floor(timeOf(hour) / length));
  return [...spans].map(([span, hours]) => ({
    start_at: iso(span * length),
    end_at: iso((span + 1) * length),
    ...Object.fromEntries([
      ...LEVELS.map((key) => [key, hours.at(-1)?.[key] ?? 0]),
      ...FLOWS.map((key) => [key, sum(hours.map((hour) => hour[key] ?? 0))]),
    ]),
  }));
}

export function metricRoutes(store: Store): Route[] {
  const path = `${BASE}/:id/metrics`;
  return [
    route("GET", path, (request) => ok(totalsOf(store.serviceOf(request)))),

    route("GET", `${path}/series`, (request) => {
      const sort = request.query.get("sort") ?? "-start_at";
      if (!/^-?start_at$/.test(sort)) {
        throw invalid({ name: "sort", reason: "Must be [-]start_at." });
      }
      const rows = seriesOf(store.serviceOf(request), request.query);
      return paged(request, sort === "start_at" ? rows : rows.reverse());
    }),
  ];
}
