import {
  bodyOf,
  created,
  found,
  noContent,
  ok,
  route,
  type Route,
  type Routed,
} from "../route";
import { labelSchema, labelsSchema } from "../shared-fields";
import { BASE, remove, type Store } from "./store";

const editSchema = labelSchema
  .extend({ value: labelSchema.shape.value.nullable() })
  .partial();

export function labelRoutes(store: Store): Route[] {
  const path = `${BASE}/:id/labels`;

  function labelOf(request: Routed) {
    const { labels } = store.serviceOf(request);
    return found(labels.find(({ key }) => key === request.param("key")));
  }

  return [
    route("GET", path, (request) => ok(store.serviceOf(request).labels)),
    route("GET", `${path}/:key`, (request) => ok(labelOf(request))),

    route("POST", path, (request) => {
      const service = store.serviceOf(request);
      const label = bodyOf(request, labelSchema);
      const body = [...service.labels, label];
      service.labels = bodyOf({ body }, labelsSchema);
      return created(label);
    }),

    route("PATCH", `${path}/:key`, (request) => {
      const service = store.serviceOf(request);
      const old = labelOf(request);
      const { key, value } = { ...old, ...bodyOf(request, editSchema) };
      const label = { key, value: value ?? "" };
      const body = service.labels.map((row) => (row === old ? label : row));
      service.labels = bodyOf({ body }, labelsSchema);
      return ok(label);
    }),

    route("DELETE", `${path}/:key`, (request) => {
      remove(store.serviceOf(request).labels, labelOf(request));
      return noContent();
    }),
  ];
}
