import * as z from "zod";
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
import { nameSchema } from "./names";
import { shares } from "./shares";

export const MIN_SIZE_GIB = 250;

/** Suggestions only: UpCloud adds zones, and accounts can have private ones. */
const ZONES = {
  "au-syd1": "Sydney",
  "de-fra1": "Frankfurt",
  "dk-cph1": "Copenhagen",
  "es-mad1": "Madrid",
  "fi-hel1": "Helsinki",
  "fi-hel2": "Helsinki",
  "nl-ams1": "Amsterdam",
  "pl-waw1": "Warsaw",
  "se-sto1": "Stockholm",
  "sg-sin1": "Singapore",
  "uk-lon1": "London",
  "us-chi1": "Chicago",
  "us-nyc1": "New York",
  "us-sjo1": "San Jose",
};

const zone = picker({
  label: "Zone",
  help: "Where the service runs. It cannot be changed later.",
  options: Object.entries(ZONES).map(([value, hint]) => ({ value, hint })),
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
  help: "Encrypts stored files with AES-256-GCM. It cannot be changed later.",
  empty: false,
  immutable:
    "Encryption is chosen when a service is created. Create another with the setting you want and copy the files across.",
});

const network = group(
  {
    name: text({ label: "Name", schema: nameSchema }),
    uuid: text({
      label: "Network UUID",
      help: "A private network in the same zone as the service.",
      mono: true,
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
        help: "The address that clients mount. Leave it empty to have one allocated.",
        mono: true,
        schema: z.ipv4("Enter an IPv4 address such as `10.0.0.10`."),
      }),
    ),
  },
  {
    label: "Network",
    describe({ name, uuid, ip_address }) {
      const subject = name ? literal(name) : "Unnamed network";
      const id = uuid ? literal(uuid) : "no UUID yet";
      const address = ip_address ? literal(ip_address) : "an allocated address";
      return `${subject} (${id}) at ${address}`;
    },
  },
);

const label = group(
  {
    key: text({
      label: "Key",
      mono: true,
      schema: z
        .string()
        .min(2)
        .max(32)
        .regex(/^[ -~]*$/, "Use only printable ASCII characters.")
        .regex(/^(?!_)/, "A key cannot start with `_`; remove it."),
    }),
    value: text({
      label: "Value",
      blank: true,
      initial: "",
      schema: z
        .string()
        .max(255)
        .regex(
          /^[\p{L}\p{N}\p{P}\p{S}\p{M}\p{Z}]*$/u,
          "Remove line breaks, tabs and other invisible control characters.",
        ),
    }),
  },
  {
    label: "Label",
    describe: ({ key, value }) =>
      `${key ? literal(key) : "A label with no key yet"} is ${value ? literal(value) : "blank"}`,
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
      }),
    ),
    labels: optional(
      list(label, {
        label: "Labels",
        display: "grid",
        keys: ["key"],
        max: 255,
        emptyText: "No labels.",
      }),
    ),
    shares,
  },
  { label: "File storage" },
);

export type FileStorage = ValueOf<typeof service>;
