import type { Core } from "../account";
import { found, type Route, type Routed } from "../route";
import { labelSchema } from "../shared-fields";
import { rowRoutes } from "./rows";
import { entrySchema, networkSchema, shareSchema, type Share } from "./schemas";
import { attachable, type Service } from "./service";

/** The routes below a service. */
export function nestedRoutes(
  core: Core,
  serviceOf: (request: Routed) => Service,
): Route[] {
  const desiredOf = (request: Routed) => serviceOf(request).desired;
  const shareOf = (request: Routed) =>
    found(
      desiredOf(request).shares.find(
        ({ name, deleting }) => name === request.param("share") && !deleting,
      ),
    );

  return [
    ...rowRoutes({
      pattern: "/file-storage/:id/networks",
      param: "network",
      keys: ["name"],
      max: 1,
      creation: networkSchema,
      change: networkSchema.partial(),
      serviceOf,
      rowsOf: (request) => desiredOf(request).networks,
      accept: (network, { desired }) => attachable(core, desired.zone, network),
    }),

    // One that is being deleted keeps its name and its path until it has gone.
    ...rowRoutes<Share>({
      pattern: "/file-storage/:id/shares",
      param: "share",
      keys: ["name", "path"],
      max: 255,
      creation: shareSchema,
      change: shareSchema.omit({ path: true }).partial(),
      serviceOf,
      rowsOf: (request) => desiredOf(request).shares,
      remove: (share) => void (share.deleting = true),
    }),

    ...rowRoutes({
      pattern: "/file-storage/:id/shares/:share/acl",
      param: "entry",
      keys: ["name"],
      max: 50,
      creation: entrySchema,
      change: entrySchema.partial(),
      serviceOf,
      rowsOf: (request) => shareOf(request).acl,
    }),

    ...rowRoutes({
      pattern: "/file-storage/:id/labels",
      param: "label",
      keys: ["key"],
      max: 255,
      creation: labelSchema,
      change: labelSchema.partial(),
      serviceOf,
      rowsOf: (request) => desiredOf(request).labels,
    }),
  ];
}
