import { corsRule } from "@/e2e/api/harness/specs";
import type { Sample } from "./subject";

export const bucket: Sample = {
  kind: "bucket",
  spec: () => ({
    cors: [corsRule("a"), corsRule("b")],
    tags: { team: "web" },
  }),
  mine: ({ cors }) => (cors[0].MaxAgeSeconds = 60),
  theirs: ({ cors }) => (cors[1].MaxAgeSeconds = 300),
  clashing: ({ cors }) => (cors[0].MaxAgeSeconds = 300),
  further: ({ tags }) => (tags.team = "data"),
};

/** Every target admits 127.0.0.1, so that a real client can try each share. */
export const fileStorage: Sample = {
  kind: "file-storage",
  spec: (name) => ({
    shares: ["a", "b"].map((share) => ({
      name: share,
      path: `/${name}-${share}`,
      acl: [{ name: "office", target: "127.0.0.0/24", permission: "ro" }],
    })),
  }),
  mine: ({ shares }) =>
    Object.assign(shares[0].acl[0], {
      target: "127.0.0.0/25",
      permission: "rw",
    }),
  theirs: ({ shares }) => (shares[1].acl[0].permission = "rw"),
  clashing: ({ shares }) => shares[0].acl.pop(),
  further: ({ shares }) => (shares[1].acl[0].target = "127.0.0.0/27"),
};

export const objectStorage: Sample = {
  kind: "object-storage",
  spec: () => ({
    labels: [
      { key: "env", value: "test" },
      { key: "team", value: "web" },
    ],
    buckets: [{ name: "assets" }],
    users: [{ username: "app" }],
  }),
  mine: ({ labels }) => (labels[0].value = "production"),
  theirs: ({ labels }) => (labels[1].value = "data"),
  clashing: ({ labels }) => (labels[0].value = "staging"),
  further: ({ users }) => users.push({ username: "backup" }),
};

const grant = (user: string, target_type: string, target_identifier = "*") => ({
  user,
  target_type,
  target_identifier,
});

export const permissions: Sample = {
  kind: "upcloud-permissions",
  spec: () => ({
    permissions: [
      { ...grant("ci", "tag_access", "web"), options: { storage: "no" } },
      grant("ops", "network"),
    ],
  }),
  mine: ({ permissions }) => (permissions[0].options.storage = "yes"),
  theirs: ({ permissions }) => permissions.push(grant("ops", "server")),
  clashing: ({ permissions }) => permissions.shift(),
  further: ({ permissions }) => permissions.push(grant("ops", "storage")),
};

export const nineBucket: Sample = {
  kind: "nine-bucket",
  spec: () => ({
    location: "nine-es34",
    lifecyclePolicies: [
      { prefix: "logs/", expireAfterDays: 30 },
      { prefix: "tmp/", expireAfterDays: 7 },
    ],
  }),
  mine: ({ lifecyclePolicies: [logs] }) => (logs.expireAfterDays = 60),
  theirs: ({ lifecyclePolicies: [, tmp] }) => (tmp.expireAfterDays = 14),
  clashing: ({ lifecyclePolicies: [logs] }) => (logs.expireAfterDays = 90),
  further: (spec) => (spec.versioning = true),
};

export const nineBucketUser: Sample = {
  kind: "nine-bucket-user",
  spec: () => ({ location: "nine-es34" }),
};

export const projectConfig: Sample = {
  kind: "project-config",
  spec: () => ({
    config: {
      env: [
        { name: "MODE", value: "test" },
        { name: "TEAM", value: "web" },
      ],
    },
  }),
  mine: ({ config }) => (config.env[0].value = "production"),
  theirs: ({ config }) => (config.env[1].value = "data"),
  clashing: ({ config }) => (config.env[0].value = "staging"),
  further: ({ config }) => (config.replicas = 2),
};

export const application: Sample = {
  ...projectConfig,
  kind: "application",
  spec: (name) => ({
    ...projectConfig.spec(name),
    git: { url: "https://git.example.com/shop.git", revision: "main" },
  }),
  further: ({ git }) => (git.auth = { username: "ci", password: "hunter-22" }),
  hideSecrets: ({ git }) => delete git.auth,
};

export const provisioning: Sample = {
  kind: "provisioning",
  spec: () => ({
    defaults: { paths: { base: "/srv" }, http: { timeout: 30, retries: 3 } },
    prod: { log: { level: "warn" } },
  }),
  mine: ({ defaults }) => (defaults.http.timeout = 45),
  theirs: ({ defaults }) => (defaults.http.retries = 5),
  clashing: ({ defaults }) => (defaults.http.timeout = 90),
  further: ({ prod }) => (prod.log.level = "error"),
};
