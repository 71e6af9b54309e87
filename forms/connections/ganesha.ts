import * as z from "zod";
import { group } from "@/lib/schema/containers";
import { text } from "@/lib/schema/inputs";
import type { ConnectionForm } from "./connection-form";

/** A path that can stand between quotes in Ganesha's configuration. */
export const hostPath = z
  .string()
  .max(400)
  .regex(/^\//, "Enter an absolute path, starting with `/`.")
  .regex(
    /^[^\p{Cc}\p{Cs}"\\]*$/u,
    "Remove quotes, backslashes and line breaks.",
  );

const path = (label: string, placeholder: string, help: string) =>
  text({ label, help, placeholder, mono: true, schema: hostPath });

const settings = group(
  {
    exportsFile: path(
      "Exports file",
      "/etc/ganesha/exports.conf",
      "Ganesha's configuration must `%include` it. Whatever else it holds is kept.",
    ),
    pidFile: path(
      "PID file",
      "/run/ganesha/ganesha.pid",
      "Names the process to reload. Formwork must be allowed to signal it.",
    ),
    logFile: path(
      "Log file",
      "/var/log/ganesha/ganesha.log",
      "Read after each reload, because Ganesha reports faults nowhere else.",
    ),
    root: path(
      "Root folder",
      "/srv/nfs",
      "Each share is a folder under it. Editors in this workspace can export any folder there.",
    ),
  },
  { label: "Settings" },
);

export const ganeshaSettings = settings.schema;

export const ganeshaConnection: ConnectionForm = {
  provider: "ganesha",
  title: "NFS-Ganesha",
  description:
    "File shares on an NFS-Ganesha server that runs on the same host as Formwork.",
  live: true,
  kinds: {
    "file-storage": {
      ignored: ["name", "zone", "size_gib", "encrypted", "networks"],
      keepsData: true,
    },
  },
  regions: [],
  settings,
  destination: ["exportsFile"],
  credentials: [],
  summarize: ({ root }) => `Shares under ${String(root)}`,
};
