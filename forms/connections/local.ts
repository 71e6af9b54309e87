import { group } from "@/lib/schema/containers";
import type { ConnectionForm } from "./connection-form";

export const localConnection: ConnectionForm = {
  provider: "local",
  title: "Local files",
  description:
    "Formwork writes the files that real tools take, ready to commit. No account is needed.",
  live: false,
  kinds: {
    bucket: {},
    "file-storage": {},
    "object-storage": {},
    "upcloud-permissions": {},
    application: {},
    "project-config": {},
  },
  regions: [],
  settings: group({}, { label: "Settings" }),
  destination: [],
  credentials: [],
  summarize: () => "Files in Formwork's data folder",
};
