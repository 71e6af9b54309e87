import { checkHosts } from "@/forms/host-names";
import { group, list } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { optional, select, text } from "@/lib/schema/inputs";

function hostName(name: string): Finding[] {
  const [fault] = checkHosts([name]);
  if (fault) return [{ ...fault, path: [] }];
  const { length } = name.split(".");
  if (length >= 3 && length <= 5) return [];
  const message =
    "UpCloud documents only subdomains of three to five parts, such as `objects.example.com`, and may refuse this one.";
  return [{ severity: "warning", message }];
}

const mode = select({
  label: "Serves",
  placeholder: "The S3 API (default)",
  options: [
    { value: "api", label: "The S3 API" },
    { value: "static-website", label: "A static website" },
  ],
  immutable:
    "What a domain serves cannot change. Remove the domain, apply that, and add it again.",
});

const domain = group(
  {
    domain_name: text({
      label: "Domain name",
      placeholder: "objects.example.com",
      mono: true,
      rules: [hostName],
    }),
    type: select({
      label: "Endpoint",
      options: [{ value: "public", label: "Public" }],
      initial: "public",
    }),
    mode: optional({ ...mode, shape: { type: "value", empty: "api" } }),
  },
  {
    label: "Custom domain",
    describe({ domain_name: name, mode }) {
      const subject = name ? literal(name) : "A domain with no name yet";
      const site = mode === "static-website";
      return `${subject} serves ${site ? "a static website" : "the S3 API"}`;
    },
  },
);

export const customDomains = optional(
  list(domain, {
    label: "Custom domains",
    keys: ["domain_name"],
    max: 5,
    emptyText: "No custom domains. Clients use UpCloud's own host name.",
  }),
);
