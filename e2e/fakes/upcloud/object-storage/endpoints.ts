import type { Service } from "./store";

/** A stopped service has none. Custom domains count as public ones. */
export function endpointsOf(service: Service) {
  if (service.configured_status === "stopped") return [];
  const { host, publicUrl, networks, custom_domains } = service;
  const has = (type: string) => networks.some((other) => other.type === type);

  const own = (name: string, type: string) => ({
    domain_name: name,
    type,
    iam_url: `https://${name}:4443/iam`,
    sts_url: `https://${name}:4443/sts`,
  });
  const open = publicUrl
    ? {
        domain_name: new URL(publicUrl).host,
        type: "public",
        iam_url: new URL("/iam", publicUrl).href,
        sts_url: new URL("/sts", publicUrl).href,
      }
    : own(`${host}.upcloudobjects.com`, "public");

  return [
    // No source says in which order they come, so the awkward one is used.
    ...custom_domains.map(({ domain_name }) => own(domain_name, "public")),
    ...(has("public") ? [open] : []),
    ...(has("private")
      ? [own(`${host}-private.upcloudobjects.com`, "private")]
      : []),
  ];
}
