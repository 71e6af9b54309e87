import { member, type JsonObject, type Slot } from "@/lib/patch/json";
import { group } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Context } from "@/lib/schema/field";
import type { Consequence, ResourceForm } from "@/lib/schema/form";
import { optional } from "@/lib/schema/inputs";
import { count } from "@/lib/schema/messages";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { application } from "./application";
import { applicationConsequences } from "./application-consequences";
import { checks } from "./checks";
import { config } from "./config";
import {
  changesConfig,
  configConsequences,
  notice,
} from "./config-consequences";
import { withoutUnset } from "./unset";

const LAYERED = {
  frame: "deploio-layers",
  picture: {
    name: "deploio-effective",
    link: "See the effective configuration",
  },
};

export const applicationForm: ResourceForm = {
  kind: "application",
  description:
    "A Deploio application: its source, size, variables, jobs and hosts.",
  root: application,
  sections: [
    {
      id: "config",
      title: "Configuration",
      description:
        "What is not set here is inherited: from the repository's .deploio.yaml, then the project, the organisation and Deploio's defaults.",
      fields: ["paused", "config"],
      ...LAYERED,
    },
    {
      id: "source",
      title: "Source",
      description: "The code that Deploio builds and runs.",
      fields: ["git"],
    },
    {
      id: "build",
      title: "Build",
      description: "How the code becomes an image.",
      fields: ["dockerfileBuild", "language", "buildpackStack", "buildEnv"],
    },
    {
      id: "access",
      title: "Hosts and access",
      description: "Where the application is reached, and what it reaches.",
      fields: ["hosts", "basicAuthPasswordChange", "services"],
    },
  ],
  initial: () => ({}),
  summarize: (spec) =>
    summarize([
      spec.paused === true && "paused",
      ...configSummary(spec.config),
      counted(rowsAt(spec, "hosts").length, "host"),
    ]),
  labels: () => [],
  consequences: applicationConsequences,
  checks,
};

export const projectConfigForm: ResourceForm = {
  kind: "project-config",
  description:
    "The settings that every Deploio application of a project inherits.",
  root: group(
    { config: optional(config) },
    { label: "Project configuration", normalize: withoutUnset },
  ),
  sections: [
    {
      id: "config",
      title: "Configuration",
      description:
        "An application and its .deploio.yaml override these. What is not set here is inherited from the organisation, then Deploio's defaults.",
      fields: ["config"],
      ...LAYERED,
    },
  ],
  initial: () => ({}),
  summarize: (spec) => summarize(configSummary(spec.config)),
  labels: () => [],
  consequences: projectConsequences,
  checks,
};

function projectConsequences(
  before: JsonObject,
  after: JsonObject,
  { name, live }: Context,
): Consequence[] {
  if (!changesConfig(before, after)) return [];
  const project = live && name ? `the project ${literal(name)}` : "the project";
  return [
    notice(
      ["config"],
      `This reaches every application of ${project} that does not override it. If that is the default project, which has the organisation's name, it reaches the whole organisation.`,
    ),
    ...configConsequences(
      before.config,
      after.config,
      "each inheriting application",
    ),
  ];
}

function counted(amount: number, noun: string) {
  return amount > 0 && count(amount, noun);
}

function configSummary(config: Slot) {
  const replicas = member(config, "replicas");
  const jobs =
    rowsAt(config, "workerJobs").length +
    rowsAt(config, "scheduledJobs").length +
    (member(config, "deployJob") ? 1 : 0);
  return [
    textAt(config, "size"),
    typeof replicas === "number" && count(replicas, "replica"),
    member(config, "enableBasicAuth") === true && "basic auth",
    counted(rowsAt(config, "env").length, "variable"),
    counted(jobs, "job"),
  ];
}

function summarize(parts: (string | false)[]): string {
  return parts.filter(Boolean).join(", ") || "Inherited size and replicas";
}
