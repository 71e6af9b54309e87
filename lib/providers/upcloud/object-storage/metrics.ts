import * as z from "zod";
import type { Metrics } from "@/lib/providers/usage";
import type { Api } from "../api";
import { listBuckets } from "./read";
import { ROOT } from "./service";

const figure = z
  .number()
  .nullish()
  .transform((amount) => amount ?? 0);

const time = z.iso.datetime({ offset: true });

const totalSchema = z.object({
  total_objects: figure,
  total_size_bytes: figure,
});

const pointSchema = z.object({
  start_at: time,
  end_at: time,
  bytes_total: figure,
  bytes_deleted: figure,
  bytes_received: figure,
  bytes_transmitted: figure,
  objects_total: figure,
});

const stored = (total: z.infer<typeof totalSchema>) => ({
  bytes: total.total_size_bytes,
  objects: total.total_objects,
});

const inSeconds = (date: Date) => date.toISOString().replace(/\.\d+Z$/, "Z");

export function metrics(api: Api): Metrics {
  return {
    async total(id) {
      const call = { path: [ROOT, id, "metrics"], purpose: "read the usage" };
      return stored(await api.get(call, totalSchema));
    },

    async buckets(id) {
      return (await listBuckets(api, id))
        .filter(({ deleted }) => !deleted)
        .map((bucket) => ({ name: bucket.name, ...stored(bucket) }));
    },

    async series(id, { from, to, hours }) {
      const path = [ROOT, id, "metrics", "series"];
      const query = {
        from: inSeconds(from),
        to: inSeconds(to),
        interval: `${hours}h`,
        // A point that arrives while paging then shifts no other.
        sort: "start_at",
      };
      const purpose = "read the usage over time";
      const points = await api.all({ path, query, purpose }, pointSchema);
      return points.map((point) => ({
        start: point.start_at,
        end: point.end_at,
        bytes: point.bytes_total,
        objects: point.objects_total,
        bytesDeleted: point.bytes_deleted,
        bytesReceived: point.bytes_received,
        bytesSent: point.bytes_transmitted,
      }));
    },
  };
}
