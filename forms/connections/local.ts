import { group } from "@/lib/schema/containers";
import type { ConnectionForm } from "./connection-form";
import { NCTL_VIEW } from "./nine";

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
    "nine-bucket": { views: [NCTL_VIEW] },
    "nine-bucket-user": {},
    application: {},
    "project-config": {},
    provisioning: {},
  },
  customKinds: {},
  regions: [],
  settings: group({}, { label: "Settings" }),
  destination: [],
  credentials: [],
  summarize: () => "Files in Formwork's data folder",
};
