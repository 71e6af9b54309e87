import { member, type JsonObject } from "@/lib/patch/json";
import type { ResourceForm } from "@/lib/schema/form";
import { count } from "@/lib/schema/messages";
import { checks } from "./checks";
import { consequences } from "./consequences";
import { files } from "./files";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { defaultLabels } from "./labels";
import { nameSchema } from "./names";
import { sampleSpec } from "./sample";
import { MIN_SIZE_GIB, service } from "./service";

export const fileStorageForm: ResourceForm = {
  kind: "file-storage",
  description: "NFS shares, and which clients may read or write each of them.",
  root: service,
  sections: [
    {
      id: "shares",
      title: "Shares",
      description: "The directories that are exported, and who may mount them.",
      fields: ["shares"],
      tester: "share-access",
      picture: { name: "share-matrix", link: "See who can do what" },
    },
    {
      id: "service",
      title: "Service",
      description: "The service that holds and exports the shares.",
      fields: ["name", "zone", "configured_status", "size_gib", "encrypted"],
    },
    {
      id: "network",
      title: "Network",
      description: "The one private network that clients connect through.",
      fields: ["networks"],
    },
    {
      id: "labels",
      title: "Labels",
      description: "Keys and values for finding and grouping services.",
      fields: ["labels"],
    },
  ],
  initial: (name) => ({
    ...(nameSchema.safeParse(name).success && { name }),
    configured_status: "started",
    size_gib: MIN_SIZE_GIB,
  }),
  defaults: {
    region: {
      field: "zone",
      // `fi-hel2` is a zone; `us-1`, `us-east-1` and `nine-cz42` are not.
      from: (region) =>
        /^[a-z]{2}-/.test(region) && !/-\d+$/.test(region) ? region : undefined,
    },
    labels: defaultLabels,
  },
  sample: { name: "team-shares", spec: sampleSpec },
  summarize,
  labels: (spec) =>
    rowsAt(spec, "labels").map((row, index) => ({
      key: textAt(row, "key"),
      value: textAt(row, "value"),
      path: ["labels", index],
    })),
  consequences,
  checks,
  tools: () => import("./tools"),
  files,
};

function summarize(spec: JsonObject): string {
  const shares = rowsAt(spec, "shares").length;
  const size = member(spec, "size_gib");
  return [
    shares === 0 ? "No shares" : count(shares, "share"),
    typeof size === "number" && `${size.toLocaleString("en")} GiB`,
    member(spec, "configured_status") === "stopped" && "stopped",
  ]
    .filter(Boolean)
    .join(", ");
}
