import { group, list } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import { optional, text } from "@/lib/schema/inputs";
import { bucketNameSchema } from "./names";

const bucket = group(
  {
    name: text({
      label: "Name",
      help: "A bucket cannot be renamed. Changing a name deletes that bucket with its objects, and creates an empty one.",
      placeholder: "shop-production-assets",
      mono: true,
      splitsIntoRows: true,
      schema: bucketNameSchema,
    }),
  },
  {
    label: "Bucket",
    describe: ({ name }) =>
      name ? literal(name) : "A bucket with no name yet",
  },
);

export const buckets = optional(
  list(bucket, {
    label: "Buckets",
    display: "grid",
    keys: ["name"],
    emptyText: "No buckets yet. Add one to store objects in.",
  }),
);
