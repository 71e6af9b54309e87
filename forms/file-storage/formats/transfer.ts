import type { Transfer } from "@/lib/schema/tools";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { combine } from "./combine";

export const transfer: Transfer = {
  accepts:
    "`/etc/exports`, an ACL list as CSV, or a whole spec as JSON, YAML or TOML.",
  destinations: {
    label: "Share for these entries",
    of: (spec) =>
      rowsAt(spec, "shares")
        .map((share) => textAt(share, "path"))
        .filter(Boolean),
  },
  combine,
  formats: () => import("."),
};
