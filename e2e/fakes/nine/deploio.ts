import { createHash } from "node:crypto";
import * as z from "zod";
import {
  isObject,
  member,
  stableText,
  type JsonObject,
} from "@/lib/patch/json";
import type { Cluster } from "./cluster";
import { config, layered, variables } from "./deploio-config";
import { defineKind, type StoredObject } from "./kind";
import { invalidValue, type Cause } from "./status";

const group = "apps.nine.ch";
const OWNER_LABEL = "application.apps.nine.ch/name";

const settings = z.object({
  git: z.object({
    url: z.string().min(1),
    revision: z.string().min(1),
    subPath: z.string().default(""),
    auth: z
      .object({ fromSecret: z.object({ name: z.string() }).optional() })
      .optional(),
  }),
  config,
  hosts: z.array(z.string()).optional(),
  buildEnv: variables,
  paused: z.boolean().default(false),
  language: z
    .enum(["", "ruby", "php", "python", "golang", "nodejs", "static"])
    .optional(),
  dockerfileBuild: z
    .object({
      enabled: z.boolean().default(false),
      dockerfilePath: z.string().optional(),
      buildContext: z.string().optional(),
    })
    .default({ enabled: false }),
  buildpackStack: z.enum(["heroku", "paketo"]).default("heroku"),
  services: z
    .array(
      z.object({
        name: z.string().min(1).max(80),
        target: z.object({
          group: z.string(),
          kind: z.string(),
          name: z.string(),
          namespace: z.string(),
        }),
      }),
    )
    .optional(),
  basicAuthPasswordChange: z.iso.datetime().optional(),
});

type Application = StoredObject<z.infer<typeof settings>>;

function* checkBuild(
  { spec }: Application,
  before?: Application,
): Iterable<Cause> {
  const {
    language,
    dockerfileBuild: { enabled },
  } = spec.forProvider;
  if (language !== undefined && enabled) {
    yield invalidValue(
      "language",
      language,
      "is not allowed with a Dockerfile build",
    );
  }
  if (before && before.spec.forProvider.dockerfileBuild.enabled !== enabled) {
    yield invalidValue("dockerfileBuild.enabled", enabled, "is immutable");
  }
}

/** Adds the build or release for `settings`, unless there is one, and names it. */
function produce(
  cluster: Cluster,
  plural: string,
  owner: string,
  settings: JsonObject,
) {
  const digest = createHash("sha256")
    .update(stableText(settings))
    .digest("hex");
  const name = `${owner}-${plural.slice(0, -1)}-${digest.slice(0, 6)}`;
  if (cluster.find(plural, name)) return name;

  const object = cluster.put(plural, name, {
    metadata: { labels: { [OWNER_LABEL]: owner } },
    spec: { forProvider: settings },
  });
  object.status.atProvider =
    plural === "builds"
      ? { buildStatus: "running" }
      : { releaseStatus: "progressing" };
  return name;
}

function sharedConfig(project: Cluster) {
  const object = project.find("projectconfigs", project.options.project);
  return config.parse(object?.spec.forProvider.config ?? {});
}

function reconcile(
  { metadata, spec }: Application,
  cluster: Cluster,
): JsonObject {
  const { name, namespace, uid } = metadata;
  const { git, buildEnv, paused, hosts = [] } = spec.forProvider;
  const { auth, ...source } = git;

  const configuration = layered({
    organization: sharedConfig(cluster.home),
    project: sharedConfig(cluster),
    git: config.parse(cluster.repositories.get(name) ?? {}),
    application: spec.forProvider.config,
  });
  const effective = (key: string) => member(configuration[key], "value");
  const latestBuild = produce(cluster, "builds", name, {
    sourceConfig: { git: source },
    env: buildEnv,
  });
  const latestRelease = produce(cluster, "releases", name, {
    build: { name: latestBuild },
    configuration,
    paused,
  });

  const secret = auth?.fromSecret?.name;
  const cnameTarget = `${name}.${uid.slice(0, 7)}.deploio.app`;
  const pointed = hosts.every((host) =>
    cluster.options.verifiedHosts.includes(host),
  );
  return {
    defaultURLs: [`https://${cnameTarget}`],
    cnameTarget,
    txtRecordContent: `deploio-site-verification=${name}-${uid.slice(0, 7)}`,
    hosts: cluster.checkHosts(hosts),
    ...(hosts.length > 0 && {
      customHostsCertificateStatus: pointed ? "Issued" : "Pending",
    }),
    latestBuild,
    latestRelease,
    size: effective("size"),
    replicas: effective("replicas"),
    ...(effective("enableBasicAuth") === true && {
      basicAuthSecret: { name: `${name}-basic-auth` },
    }),
    referenceErrors:
      secret && !cluster.secret(secret)
        ? [
            {
              name: secret,
              namespace,
              kind: "Secret",
              message: "referenced resource not found",
            },
          ]
        : [],
  };
}

export const applications = defineKind({
  group,
  kind: "Application",
  plural: "applications",
  schema: settings,
  validate: (object, before) => [...checkBuild(object, before)],
  reconcile,

  finalize({ metadata }, cluster) {
    for (const plural of ["builds", "releases"]) {
      for (const { metadata: own } of cluster.all(plural)) {
        if (own.labels?.[OWNER_LABEL] === metadata.name)
          cluster.drop(plural, own.name);
      }
    }
  },
});

export const projectConfigs = defineKind({
  group,
  kind: "ProjectConfig",
  plural: "projectconfigs",
  schema: z.object({ config }),

  validate({ metadata: { name, namespace } }) {
    if (name === namespace) return [];
    const message = `Invalid value: "${name}": must be the project's name`;
    return [{ reason: "FieldValueInvalid", field: "metadata.name", message }];
  },

  reconcile(_, cluster) {
    for (const application of cluster.all("applications")) {
      cluster.reconcile("applications", application);
    }
    return {};
  },
});

/** Only the controller above writes these. */
const produced = z.custom<JsonObject>(isObject);

export const builds = defineKind({
  group,
  kind: "Build",
  plural: "builds",
  schema: produced,
  reconcile: () => ({ buildStatus: "success" }),
});

export const releases = defineKind({
  group,
  kind: "Release",
  plural: "releases",
  schema: produced,
  reconcile: ({ spec }) => ({
    releaseStatus: spec.forProvider.paused ? "paused" : "available",
  }),
});
