import { group } from "@/lib/schema/containers";
import type { Option } from "@/lib/schema/field";
import { singleSection } from "@/lib/schema/form";
import { select, text } from "@/lib/schema/inputs";
import { objectName } from "./names";

/** Turns an object storage service into an S3 connection. */
export function serviceConnectionForm(users: Option[], endpoints: Option[]) {
  return singleSection(
    group(
      {
        name: text({ label: "Name", mono: true, schema: objectName }),
        user: select({
          label: "User",
          help: "The connection can do what this user's policies allow. A user of its own is best, so that its key can be rotated.",
          options: users,
        }),
        endpoint: select({
          label: "Endpoint",
          help: "Formwork's server has to be able to reach it.",
          options: endpoints,
        }),
      },
      { label: "Connection" },
    ),
  );
}
