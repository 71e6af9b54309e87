import { chips, optional } from "@/lib/schema/inputs";
import { checkHosts } from "../host-names";

export const hosts = optional(
  chips({
    label: "Custom hosts",
    help: "Each needs DNS records that point it at Deploio. Once it is applied, Nine reports which.",
    placeholder: "shop.example.com",
    rules: [checkHosts],
  }),
);
