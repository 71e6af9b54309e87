import * as z from "zod";
import { group } from "@/lib/schema/containers";
import { text } from "@/lib/schema/inputs";
import type { ConnectionForm } from "./connection-form";

const settings = group(
  {
    folder: text({
      label: "Folder",
      help: "It must lie under a folder in `FORMWORK_FILE_ROOTS`. Editors in this workspace can read and change every YAML, TOML and JSON file in it.",
      placeholder: "/srv/config",
      mono: true,
      schema: z
        .string()
        .max(400)
        .regex(
          /^(\/|[A-Za-z]:[\\/])/,
          "Enter an absolute path, starting with `/`.",
        )
        .regex(/^[^\p{Cc}\p{Cs}]*$/u, "Remove line breaks."),
    }),
  },
  { label: "Settings" },
);

export const fileSettings = settings.schema;

export const fileConnection: ConnectionForm = {
  provider: "file",
  title: "Folder on this host",
  description:
    "YAML, TOML and JSON files that other programs read, edited in place through your own forms.",
  live: true,
  kinds: {},
  customKinds: {},
  idsArePaths: true,
  regions: [],
  settings,
  destination: ["folder"],
  credentials: [],
  summarize: ({ folder }) => `Files under ${String(folder)}`,
};
