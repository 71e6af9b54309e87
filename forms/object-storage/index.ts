import { defaultLabels } from "@/forms/file-storage/labels";
import { nameSchema } from "@/forms/file-storage/names";
import { rowsAt, textAt } from "@/forms/loose-spec";
import type { JsonObject } from "@/lib/patch/json";
import type { ResourceForm } from "@/lib/schema/form";
import { count } from "@/lib/schema/messages";
import { checks } from "./checks";
import { consequences } from "./consequences";
import { service } from "./service";
import { isPublic, isStopped } from "./spec";

export const objectStorageForm: ResourceForm = {
  kind: "object-storage",
  description:
    "An UpCloud S3 service, with its buckets, users, policies and domains.",
  root: service,
  sections: [
    {
      id: "buckets",
      title: "Buckets",
      description:
        "Which buckets exist. Their CORS and lifecycle rules are edited through an S3 connection.",
      fields: ["buckets"],
    },
    {
      id: "users",
      title: "Users",
      description: "Who may use the service, and with which policies.",
      fields: ["users", "groups"],
    },
    {
      id: "policies",
      title: "Policies",
      description:
        "What a user or group may do once the policy is attached. Each edit is stored as a new version.",
      fields: ["policies"],
    },
    {
      id: "networks",
      title: "Networks",
      description:
        "Where the service can be reached from, and by which names. Each custom domain needs three DNS records.",
      fields: ["networks", "custom_domains"],
    },
    {
      id: "service",
      title: "Service",
      description: "The service that holds the buckets.",
      fields: [
        "name",
        "region",
        "configured_status",
        "termination_protection",
        "labels",
      ],
    },
  ],
  initial: (name) => ({
    ...(nameSchema.safeParse(name).success && { name }),
    configured_status: "started",
  }),
  defaults: {
    region: {
      field: "region",
      // `europe-1` is one of these; `fi-hel2` and `us-east-1` are not.
      from: (region) => (/^[a-z]+-\d+$/.test(region) ? region : undefined),
    },
    labels: defaultLabels,
  },
  summarize,
  labels: (spec) =>
    rowsAt(spec, "labels").map((row, index) => ({
      key: textAt(row, "key"),
      value: textAt(row, "value"),
      path: ["labels", index],
    })),
  consequences,
  checks,
};

function summarize(spec: JsonObject): string {
  const buckets = rowsAt(spec, "buckets").length;
  const users = rowsAt(spec, "users").length;
  return [
    buckets === 0 ? "No buckets" : count(buckets, "bucket"),
    users > 0 && count(users, "user"),
    isPublic(spec) && "public endpoint",
    isStopped(spec) && "stopped",
  ]
    .filter(Boolean)
    .join(", ");
}
