import * as z from "zod";
import { member, type Json } from "@/lib/patch/json";
import { group, list } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { optional, text, toggle } from "@/lib/schema/inputs";
import { textAt } from "@/forms/loose-spec";
import { buildEnv, buildpackStack, dockerfileBuild, language } from "./build";
import { config } from "./config";
import { git } from "./git";
import { hosts } from "./hosts";
import { withoutUnset } from "./unset";

const service = group(
  {
    name: text({ label: "Name", mono: true, schema: z.string().max(80) }),
    target: group(
      {
        group: text({
          label: "API group",
          placeholder: "storage.nine.ch",
          mono: true,
        }),
        kind: text({ label: "Kind", mono: true }),
        name: text({ label: "Name at Nine", mono: true }),
        namespace: text({ label: "Project", mono: true }),
      },
      { label: "Target" },
    ),
  },
  {
    label: "Service",
    describe({ name, target }) {
      const subject = name ? literal(name) : "An unnamed service";
      const object = textAt(target, "name");
      return object
        ? `${subject} is the ${textAt(target, "kind") || "object"} ${literal(object)}`
        : `${subject} has no target yet`;
    },
  },
);

function* oneWayToBuild(spec: Json): Iterable<Finding> {
  const fromDockerfile = member(member(spec, "dockerfileBuild"), "enabled");
  if (fromDockerfile !== true || !textAt(spec, "language")) return;
  yield {
    path: ["language"],
    message: "A Dockerfile build takes no language; leave it out.",
    fix: { label: "Remove", value: undefined },
  };
}

export const application = group(
  {
    git: optional(git),
    dockerfileBuild,
    language,
    buildpackStack,
    buildEnv,
    config: optional(config),
    hosts,
    services: optional(
      list(service, {
        label: "Services",
        help: "Other resources at Nine that the application uses.",
        keys: ["name"],
        emptyText: "No services.",
      }),
    ),
    basicAuthPasswordChange: optional(
      text({
        label: "Change the basic auth password at",
        help: "Deploio generates a new password at this time.",
        placeholder: "2030-01-31T09:00:00Z",
        mono: true,
        schema: z.iso.datetime({
          precision: 0,
          error: "Enter a time in UTC, such as `2030-01-31T09:00:00Z`.",
        }),
      }),
    ),
    paused: optional(
      toggle({
        label: "Paused",
        help: "Stops the application, its jobs and its billing. The settings are kept.",
        empty: false,
      }),
    ),
  },
  { label: "Application", normalize: withoutUnset, rules: [oneWayToBuild] },
);
