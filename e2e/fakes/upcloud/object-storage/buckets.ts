import * as z from "zod";
import {
  bodyOf,
  created,
  duplicate,
  found,
  noContent,
  paged,
  route,
  type Route,
} from "../route";
import { BASE, type Bucket, type Service, type Store } from "./store";

const bucketSchema = z.strictObject({
  name: z.string().regex(/^[\w.-]{1,254}$/),
});

/** A deleted bucket keeps its name for as long as it is listed. */
export function createBucket(service: Service, body: unknown): Bucket {
  const { name } = bodyOf({ body }, bucketSchema);
  if (service.buckets.some((b) => b.name === name)) throw duplicate("name");
  const bucket = {
    name,
    deleted: false,
    total_objects: 0,
    total_size_bytes: 0,
  };
  service.buckets.push(bucket);
  return bucket;
}

export function bucketRoutes(store: Store): Route[] {
  const path = `${BASE}/:id/buckets`;
  return [
    route("GET", path, (request) =>
      paged(request, store.serviceOf(request).buckets),
    ),

    route("POST", path, (request) =>
      created(createBucket(store.writable(request), request.body)),
    ),

    route("DELETE", `${path}/:name`, (request) => {
      const { buckets } = store.writable(request);
      const name = request.param("name");
      found(buckets.find((b) => b.name === name && !b.deleted)).deleted = true;
      return noContent();
    }),
  ];
}
