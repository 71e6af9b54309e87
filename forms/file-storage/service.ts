import * as z from "zod";
import { member } from "@/lib/patch/json";
import { group, list } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { ValueOf } from "@/lib/schema/field";
import {
  number,
  optional,
  picker,
  select,
  text,
  toggle,
} from "@/lib/schema/inputs";
import { providerList } from "@/lib/schema/provider-list";
import { UPCLOUD_ZONES } from "../upcloud-zones";
import { labels } from "./labels";
import { nameSchema } from "./names";
import { shares } from "./shares";

export const MIN_SIZE_GIB = 250;

const zone = picker({
  label: "Zone",
  help: "Where the service runs. It cannot be changed later.",
  options: (_, { context }) =>
    context.connection?.lists.includes("zones") ? [] : UPCLOUD_ZONES,
  source: providerList("zones"),
  custom: true,
  schema: z.string().regex(/^\S+$/, "Enter a zone such as `fi-hel2`."),
  immutable:
    "A service cannot move to another zone. Create one there and copy the files across.",
});

const status = select({
  label: "Status",
  help: "Clients cannot reach the shares of a stopped service.",
  options: [
    { value: "started", label: "Started" },
    { value: "stopped", label: "Stopped" },
  ],
});

const size = number({
  label: "Size",
  help: "From 250 to 25,000 GiB. It can grow later, but never shrink.",
  unit: "GiB",
  schema: z.int().min(MIN_SIZE_GIB).max(25_000),
  transition(before, after) {
    if (after !== undefined && after >= before) return [];
    return [
      {
        message: `The size can only grow: enter ${before} or more. For less, create a smaller service and copy the files across.`,
        fix: { label: `Keep ${before} GiB`, value: before },
      },
    ];
  },
});

const encrypted = toggle({
  label: "Encryption at rest",
  help: "Encrypts stored files with AES-256-GCM. It cannot be changed later, and may show as off for an adopted service that has it.",
  empty: false,
  immutable:
    "Encryption is chosen when a service is created. Create another with the setting you want and copy the files across.",
});

const network = group(
  {
    name: text({ label: "Name", schema: nameSchema }),
    uuid: picker({
      label: "Network",
      help: "The UUID of a private network in the same zone as the service.",
      source: providerList("networks", (_, { spec }) => ({ zone: spec.zone })),
      custom: true,
      schema: z.guid("Enter the network's UUID: 36 characters, with hyphens."),
    }),
    family: select({
      label: "Address family",
      options: [{ value: "IPv4" }],
      initial: "IPv4",
    }),
    ip_address: optional(
      text({
        label: "IP address",
        help: "The address that clients mount. Left empty, one is allocated when the network is attached.",
        mono: true,
        schema: z.ipv4("Enter an IPv4 address such as `10.0.0.10`."),
      }),
    ),
  },
  {
    label: "Network",
    transition(before, after) {
      const moved = after !== undefined && after.uuid !== before.uuid;
      if (!moved || !after.ip_address) return [];
      if (after.ip_address !== before.ip_address) return [];
      return [
        {
          path: ["ip_address"],
          message: "This address was in the previous network.",
          severity: "warning",
          fix: { label: "Have one allocated", value: undefined },
        },
      ];
    },
    describe({ name, uuid, ip_address }) {
      const subject = name ? literal(name) : "Unnamed network";
      const id = uuid ? literal(uuid) : "no UUID yet";
      const address = ip_address ? literal(ip_address) : "an allocated address";
      return `${subject} (${id}) at ${address}`;
    },
  },
);

export const service = group(
  {
    name: optional(
      text({
        label: "Service name",
        help: "Unique within the provider's account.",
        schema: nameSchema,
      }),
    ),
    zone: optional(zone),
    configured_status: optional(status),
    size_gib: optional(size),
    encrypted: optional(encrypted),
    networks: optional(
      list(network, {
        label: "Private network",
        keys: ["name"],
        max: 1,
        emptyText: "Not attached to a private network.",
        completeRow: (row) => ({
          ...row,
          name: member(row, "name") || "private",
        }),
      }),
    ),
    labels,
    shares,
  },
  { label: "File storage" },
);

export type FileStorage = ValueOf<typeof service>;
