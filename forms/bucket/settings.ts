import * as z from "zod";
import { keyValueMap } from "@/lib/schema/containers";
import { text, wordToggle } from "@/lib/schema/inputs";

export const versioning = wordToggle({
  label: "Versioning",
  help: "Keeps the old version when an object is overwritten or deleted. Once it is on, it can be suspended but never removed.",
  values: { on: "Enabled", off: "Suspended" },
  transition(_before, after, { live }) {
    if (!live || after !== undefined) return [];
    return [
      {
        message:
          "A bucket cannot go back to having no versioning. Suspend it instead.",
        fix: { label: "Suspend versioning", value: "Suspended" },
      },
    ];
  },
});

export const tagKey = text({
  label: "Key",
  mono: true,
  schema: z.string().max(128),
});

export const tagValue = text({
  label: "Value",
  mono: true,
  blank: true,
  initial: "",
  schema: z.string().max(256),
});

export const tags = keyValueMap({
  label: "Tags",
  help: "Labels on the bucket itself, such as for cost reports.",
  rowLabel: "Tag",
  max: 50,
  emptyText: "No tags.",
  key: tagKey,
  value: tagValue,
});
