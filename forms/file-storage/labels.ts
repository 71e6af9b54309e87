import * as z from "zod";
import { group, list } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import { optional, text } from "@/lib/schema/inputs";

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

/** Both of UpCloud's storage products have these. */
export const labels = optional(
  list(label, {
    label: "Labels",
    display: "grid",
    keys: ["key"],
    max: 255,
    emptyText: "No labels.",
  }),
);

export const defaultLabels = {
  field: "labels",
  from: (given: Record<string, string>) =>
    Object.entries(given).map(([key, value]) => ({ key, value })),
};
