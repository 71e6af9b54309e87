import * as z from "zod";
import {
  bodyOf,
  created,
  duplicate,
  found,
  invalid,
  noContent,
  ok,
  route,
  type Route,
  type Routed,
} from "../route";
import { uniqueBy } from "../shared-fields";
import { checkPublicAccess } from "./networks";
import { unsettle } from "./states";
import { BASE, remove, type Store } from "./store";

export const CHALLENGE_DOMAIN = "_acme-challenge.0a1b2c.upcloudlb.com";

const MAX_DOMAINS = 5;

const domainSchema = z.strictObject({
  domain_name: z
    .string()
    .max(253)
    .regex(/^[a-z0-9-]+(\.[a-z0-9-]+)+$/),
  type: z.literal("public"),
  mode: z.enum(["api", "static-website"]).default("api"),
});

export const domainsSchema = uniqueBy(domainSchema, "domain_name").max(
  MAX_DOMAINS,
);

export function domainRoutes(store: Store): Route[] {
  const path = `${BASE}/:id/custom-domains`;

  function domainOf(request: Routed) {
    const domains = store.serviceOf(request).custom_domains;
    return found(domains.find((d) => d.domain_name === request.param("name")));
  }

  function refuseTaken(name: string) {
    const all = store.services.flatMap((service) => service.custom_domains);
    if (all.some((d) => d.domain_name === name)) throw duplicate("domain_name");
  }

  return [
    route(
      "GET",
      "/load-balancer/certificate-bundles/dns-challenge-domain",
      () => ok({ domain: CHALLENGE_DOMAIN }),
    ),
    route("GET", path, (request) =>
      ok(store.serviceOf(request).custom_domains),
    ),
    route("GET", `${path}/:name`, (request) => ok(domainOf(request))),

    route("POST", path, (request) => {
      const service = store.serviceOf(request);
      const domain = bodyOf(request, domainSchema);
      refuseTaken(domain.domain_name);
      const custom_domains = [...service.custom_domains, domain];
      if (custom_domains.length > MAX_DOMAINS) {
        throw invalid({ name: "custom_domains", reason: "At most 5." });
      }
      checkPublicAccess("type", { ...service, custom_domains });
      service.custom_domains = custom_domains;
      unsettle(store, service, "setup-tls");
      return created(domain);
    }),

    route("PATCH", `${path}/:name`, (request) => {
      const domain = domainOf(request);
      const edit = bodyOf(request, domainSchema.omit({ mode: true }));
      if (edit.domain_name !== domain.domain_name) {
        refuseTaken(edit.domain_name);
      }
      unsettle(store, store.serviceOf(request), "setup-tls");
      return ok(Object.assign(domain, edit));
    }),

    route("DELETE", `${path}/:name`, (request) => {
      const service = store.serviceOf(request);
      remove(service.custom_domains, domainOf(request));
      unsettle(store, service, "delete-tls");
      return noContent();
    }),
  ];
}
