import * as z from "zod";
import { nameSchema, unusedName } from "@/forms/file-storage/names";
import { textAt } from "@/forms/loose-spec";
import { group, list } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import { optional, picker, select, text } from "@/lib/schema/inputs";
import { providerList } from "@/lib/schema/provider-list";

const network = group(
  {
    name: text({
      label: "Name",
      help: "What this service calls the attachment.",
      schema: nameSchema,
    }),
    type: select({
      label: "Reached from",
      initial: "private",
      options: [
        {
          value: "private",
          label: "A private network",
          hint: "Only servers on that network",
        },
        {
          value: "public",
          label: "The internet",
          hint: "Anyone can connect; policies decide the rest",
        },
      ],
    }),
    uuid: picker({
      label: "Private network",
      help: "One in a zone of the service's region.",
      when: ({ type }) => type === "private",
      source: providerList("region-networks", (_, { spec }) => ({
        region: spec.region,
      })),
      custom: true,
      schema: z.guid("Enter the network's UUID: 36 characters, with hyphens."),
    }),
    family: select({
      label: "Address family",
      options: [{ value: "IPv4" }],
      initial: "IPv4",
    }),
  },
  {
    label: "Network",
    describe({ name, type, uuid }) {
      const subject = name ? literal(name) : "Unnamed network";
      if (type === "public") return `${subject}: reachable from the internet`;
      return uuid
        ? `${subject}: reachable from the private network ${literal(uuid)}`
        : `${subject}: no private network chosen yet`;
    },
    rules: [
      function* ({ type, uuid }) {
        if (type !== "public" || uuid === undefined) return;
        yield {
          path: ["uuid"],
          message: "Public access has no UUID; leave it out.",
          fix: { label: "Remove", value: undefined },
        };
      },
    ],
  },
);

export const networks = optional(
  list(network, {
    label: "Networks",
    keys: ["name", "uuid"],
    max: 8,
    emptyText: "No networks, so nothing can reach the buckets.",
    presets: [
      {
        label: "Private network",
        hint: "Faster for servers in the region, and outside the transfer quota",
        value: { name: "private", type: "private", family: "IPv4" },
      },
      {
        label: "Public access",
        hint: "An endpoint on the internet, which custom domains need",
        value: { name: "public", type: "public", family: "IPv4" },
      },
    ],
    completeRow: (row, others) => ({
      ...row,
      name: unusedName(textAt(row, "name") || "private", others),
    }),
  }),
);
