import type { JsonObject } from "@/lib/patch/json";
import { group } from "@/lib/schema/containers";
import type { ResourceForm } from "@/lib/schema/form";
import { chips, optional, toggle } from "@/lib/schema/inputs";
import { count } from "@/lib/schema/messages";
import { textsAt } from "../bucket/members";
import { capitalized } from "../bucket/wording";
import { checkHosts } from "../host-names";
import { rowsAt } from "../loose-spec";
import { accessChecks, lifecycleChecks, unknownSettings } from "./checks";
import { consequences } from "./consequences";
import { cors } from "./cors";
import { lifecyclePolicies } from "./lifecycle";
import { permissions, publicList, publicRead, rolesOf } from "./permissions";
import {
  backendVersion,
  defaultLocation,
  locationOf,
  storageTier,
} from "./placement";

const root = group(
  {
    location: locationOf("bucket", "It cannot be changed later."),
    storageTier,
    backendVersion,
    versioning: optional(
      toggle({
        label: "Versioning",
        help: "Keeps what is overwritten or deleted as an old version.",
        empty: false,
      }),
    ),
    publicRead,
    publicList,
    permissions,
    lifecyclePolicies,
    cors,
    customHostnames: optional(
      chips({
        label: "Custom hostnames",
        help: "Each needs DNS records. Once it is applied at Nine, the Status tab lists them.",
        placeholder: "assets.example.com",
        rules: [checkHosts],
      }),
    ),
  },
  { label: "Nine bucket" },
);

export const nineBucketForm: ResourceForm = {
  kind: "nine-bucket",
  description:
    "A bucket at Nine, with its CORS, lifecycle policies, permissions and hostnames.",
  root,
  sections: [
    {
      id: "cors",
      title: "CORS",
      description: "Which websites may use this bucket from a browser.",
      fields: ["cors"],
    },
    {
      id: "lifecycle",
      title: "Lifecycle",
      description: "When objects and their old versions are deleted.",
      fields: ["lifecyclePolicies"],
    },
    {
      id: "permissions",
      title: "Permissions",
      description: "Who may read and write objects.",
      fields: ["permissions", "publicRead", "publicList"],
    },
    {
      id: "settings",
      title: "Settings",
      description: "Versioning, the bucket's hostnames, and where it is kept.",
      fields: [
        "versioning",
        "customHostnames",
        "location",
        "storageTier",
        "backendVersion",
      ],
    },
  ],
  initial: () => ({}),
  defaults: {
    region: defaultLocation,
    origins: { field: "cors", from: (origins) => ({ origins }) },
  },
  summarize,
  labels: () => [],
  consequences,
  checks: (spec) => [
    ...unknownSettings(root, spec),
    ...lifecycleChecks(spec),
    ...accessChecks(spec),
  ],
  tools: () => import("./tools"),
};

function summarize(spec: JsonObject): string {
  const counted = (amount: number, noun: string, plural?: string) =>
    amount > 0 && count(amount, noun, plural);
  const parts = [
    (spec.publicRead === true || spec.publicList === true) && "public",
    spec.versioning === true && "versioned",
    counted(rolesOf(spec).size, "user"),
    counted(textsAt(spec.cors, "origins").length, "CORS origin"),
    counted(
      rowsAt(spec, "lifecyclePolicies").length,
      "lifecycle policy",
      "lifecycle policies",
    ),
    counted(rowsAt(spec, "customHostnames").length, "hostname"),
  ];
  return capitalized(parts.filter(Boolean).join(", ") || "nothing configured");
}
