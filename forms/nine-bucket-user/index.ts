import { member, type Json } from "@/lib/patch/json";
import { group } from "@/lib/schema/containers";
import type { Finding } from "@/lib/schema/field";
import type { ResourceForm } from "@/lib/schema/form";
import { textAt } from "../loose-spec";
import { unknownSettings } from "../nine-bucket/checks";
import {
  backendVersion,
  defaultLocation,
  locationOf,
} from "../nine-bucket/placement";

/** As a setting, it would skip the confirmation, and a restore would repeat it. */
function* noReset(spec: Json): Iterable<Finding> {
  if (member(spec, "resetCredentials") === undefined) return;
  yield {
    path: ["resetCredentials"],
    message:
      "This is an action, not a setting. Remove it, and reset the keys on the Keys tab or with `POST …/credentials/reset`.",
    fix: { label: "Remove", value: undefined },
  };
}

const root = group(
  {
    location: locationOf(
      "bucket user",
      "Choose that of its buckets. It cannot be changed later.",
    ),
    backendVersion,
  },
  { label: "Nine bucket user", rules: [noReset] },
);

export const nineBucketUserForm: ResourceForm = {
  kind: "nine-bucket-user",
  description: "A pair of S3 keys at Nine, to which buckets give a role.",
  root,
  sections: [
    {
      id: "settings",
      title: "Settings",
      description:
        "What this user may do is set on each bucket, under Permissions.",
      fields: ["location", "backendVersion"],
    },
  ],
  initial: () => ({}),
  defaults: { region: defaultLocation },
  summarize(spec) {
    const location = textAt(spec, "location");
    return location ? `In ${location}` : "No location yet";
  },
  labels: () => [],
  consequences: () => [],
  checks: ({ resetCredentials, ...spec }) => unknownSettings(root, spec),
};
