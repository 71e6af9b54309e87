import * as z from "zod";
import { group, projection } from "@/lib/schema/containers";
import { number, optional, select, toggle } from "@/lib/schema/inputs";
import { deployJob, scheduledJobs, workerJobs } from "./jobs";
import { healthProbe } from "./probe";
import { sizeField } from "./sizes";
import { withoutUnset } from "./unset";
import { variables } from "./variables";

const INHERIT = "Inherit";

/** A switch has no third position for "not set". */
const basicAuth = projection(optional(toggle({ label: "Basic auth" })), {
  shown: optional(
    select({
      label: "Basic auth",
      help: "Asks visitors for a password that Deploio generates. Off by default.",
      placeholder: INHERIT,
      options: [
        { value: "on", label: "On" },
        { value: "off", label: "Off" },
      ],
    }),
  ),
  read(enabled) {
    if (typeof enabled !== "boolean") return undefined;
    return enabled ? "on" : "off";
  },
  write: (choice) => (choice === undefined ? undefined : choice === "on"),
});

/** What an application and a project's configuration have in common. */
export const config = group(
  {
    size: optional(
      sizeField({
        help: "For each replica. The default is `micro`.",
        placeholder: INHERIT,
      }),
    ),
    replicas: optional(
      number({
        label: "Replicas",
        help: "The default is 1. With 0, nothing answers requests.",
        placeholder: INHERIT,
        schema: z.int32().min(0),
      }),
    ),
    port: optional(
      number({
        label: "Port",
        help: "Where the application listens. The default is 8080.",
        placeholder: INHERIT,
        schema: z.int().min(1).max(65_535),
      }),
    ),
    enableBasicAuth: optional(basicAuth),
    env: variables({
      label: "Environment variables",
      help: "Added to the inherited ones. One with the same name overrides, but none can be taken away.",
    }),
    healthProbe,
    deployJob,
    workerJobs,
    scheduledJobs,
  },
  { label: "Configuration", normalize: withoutUnset, empty: {} },
);
