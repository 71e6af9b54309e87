import * as z from "zod";
import { labels } from "@/forms/file-storage/labels";
import { nameSchema } from "@/forms/file-storage/names";
import { rowsAt } from "@/forms/loose-spec";
import type { Json, Slot } from "@/lib/patch/json";
import { group } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { optional, picker, select, text, toggle } from "@/lib/schema/inputs";
import { providerList } from "@/lib/schema/provider-list";
import { buckets } from "./buckets";
import { customDomains } from "./domains";
import { groups, users } from "./holders";
import { networks } from "./networks";
import { policies } from "./policy/field";
import {
  attachmentsIn,
  isProtected,
  isPublic,
  isStopped,
  rowsOnlyIn,
} from "./spec";

/** Suggestions for connections that cannot ask UpCloud. */
const REGIONS = [
  { value: "apac-1", hint: "Singapore" },
  { value: "europe-1", hint: "Helsinki" },
  { value: "europe-2", hint: "Frankfurt" },
  { value: "europe-3", hint: "Stockholm" },
  { value: "us-1", hint: "Chicago" },
];

const regions = providerList("regions");

const region = picker({
  label: "Region",
  help: "Where the objects are stored. It cannot be changed later.",
  options: (siblings, around) => (regions(siblings, around) ? [] : REGIONS),
  source: regions,
  custom: true,
  schema: z.string().regex(/^\S+$/, "Enter a region such as `europe-1`."),
  immutable:
    "A service cannot move to another region. Create one there and copy the objects across.",
});

const status = select({
  label: "Status",
  help: "A stopped service has no endpoints. Its objects are kept.",
  options: [
    { value: "started", label: "Started" },
    { value: "stopped", label: "Stopped" },
  ],
});

const protection = toggle({
  label: "Termination protection",
  help: "UpCloud then refuses to stop or delete the service. It does not protect buckets.",
  empty: false,
});

function* domainsArePublic(spec: Json): Iterable<Finding> {
  if (isPublic(spec) || rowsAt(spec, "custom_domains").length === 0) return;
  yield {
    path: ["custom_domains"],
    message:
      "Custom domains need public access. Add it on the Networks tab, or remove them.",
  };
}

/** Only an edit tells a removed policy from a built-in one that is new to us. */
function removedButAttached(before: Slot, after: Slot): Finding[] {
  const removed = rowsOnlyIn(before, after, "policies").map(({ name }) => name);
  return attachmentsIn(after)
    .filter(({ policy }) => removed.includes(policy))
    .map(({ policy, path, noun }) => ({
      path: [...path, "name"],
      message: `The policy ${literal(policy)} is being deleted. Detach it from this ${noun}, or keep it.`,
      fix: { label: "Detach it", path, value: undefined },
    }));
}

function stoppedThoughProtected(before: Slot, after: Slot): Finding[] {
  const stops = !isStopped(before) && isStopped(after);
  if (!stops || !isProtected(before) || !isProtected(after)) return [];
  return [
    {
      path: ["configured_status"],
      message: "Termination protection keeps the service from being stopped.",
      fix: {
        label: "Turn the protection off",
        path: ["termination_protection"],
        value: false,
      },
    },
  ];
}

export const service = group(
  {
    name: optional(
      text({
        label: "Service name",
        help: "Unique within the provider's account.",
        schema: nameSchema,
      }),
    ),
    region: optional(region),
    configured_status: optional(status),
    termination_protection: optional(protection),
    networks,
    labels,
    custom_domains: customDomains,
    buckets,
    users,
    groups,
    policies,
  },
  {
    label: "Object storage",
    rules: [domainsArePublic],
    transition: (before, after) => [
      ...removedButAttached(before, after),
      ...stoppedThoughProtected(before, after),
    ],
  },
);
