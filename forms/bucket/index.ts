import { keysOf, member, type JsonObject } from "@/lib/patch/json";
import { group } from "@/lib/schema/containers";
import type { ResourceForm } from "@/lib/schema/form";
import { optional } from "@/lib/schema/inputs";
import { count } from "@/lib/schema/messages";
import { consequences } from "./consequences";
import { corsChecks } from "./cors/checks";
import { cors } from "./cors/field";
import { files } from "./files";
import { lifecycleChecks } from "./lifecycle/checks";
import { lifecycle } from "./lifecycle/field";
import { rowsAt } from "./members";
import { policyChecks } from "./policy/advice";
import { policy } from "./policy/field";
import { statementsOf } from "./policy/normalize";
import { sample } from "./sample";
import { tags, versioning } from "./settings";
import { unknownSettings } from "./unknown-settings";
import { capitalized } from "./wording";

export const bucketForm: ResourceForm = {
  kind: "bucket",
  description:
    "An S3 bucket's CORS rules, lifecycle rules, permissions, versioning and tags.",
  root: group(
    {
      versioning: optional(versioning),
      cors: optional(cors),
      lifecycle: optional(lifecycle),
      policy: optional(policy),
      tags: optional(tags),
    },
    { label: "Bucket" },
  ),
  sections: [
    {
      id: "cors",
      title: "CORS",
      description: "Which websites may use this bucket from a browser.",
      fields: ["cors"],
      tester: "cors",
    },
    {
      id: "lifecycle",
      title: "Lifecycle",
      description: "When objects are deleted or moved to cheaper storage.",
      fields: ["lifecycle"],
      tester: "lifecycle-tester",
      picture: { name: "lifecycle-timeline", link: "See the timeline" },
    },
    {
      id: "permissions",
      title: "Permissions",
      description: "Who besides the owner may read and write objects.",
      fields: ["policy"],
      picture: { name: "bucket-access", link: "See who can do what" },
    },
    {
      id: "settings",
      title: "Settings",
      description:
        "Whether old versions are kept, and how the bucket is tagged.",
      fields: ["versioning", "tags"],
    },
  ],
  initial: () => ({}),
  defaults: {
    labels: { field: "tags", from: (labels) => labels },
    origins: {
      field: "cors",
      from: (origins) => [
        {
          ID: "default-origins",
          AllowedOrigins: origins,
          AllowedMethods: ["GET", "HEAD"],
        },
      ],
    },
  },
  sample,
  summarize,
  labels: ({ tags }) =>
    keysOf(tags).map((key) => ({
      key,
      value: String(member(tags, key)),
      path: ["tags", key],
    })),
  consequences,
  checks: (spec, context) => [
    ...unknownSettings(bucketForm.root, spec),
    ...corsChecks(spec, context),
    ...lifecycleChecks(spec, context),
    ...policyChecks(spec, context),
  ],
  tools: () => import("./tools"),
  files,
};

function summarize(spec: JsonObject): string {
  const counted = (amount: number, noun: string) =>
    amount > 0 && count(amount, noun);
  const parts = [
    counted(rowsAt(spec, "cors").length, "CORS rule"),
    counted(rowsAt(spec, "lifecycle").length, "lifecycle rule"),
    counted(statementsOf(spec.policy).length, "policy statement"),
    spec.versioning === "Enabled" && "versioned",
    spec.versioning === "Suspended" && "versioning suspended",
    counted(keysOf(spec.tags).length, "tag"),
  ];
  return capitalized(parts.filter(Boolean).join(", ") || "nothing configured");
}
