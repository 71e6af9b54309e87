import { afterAll, expect, test } from "vitest";
import {
  addResource,
  fails,
  startFormwork,
  succeeds,
  unique,
} from "@/e2e/api/harness";
import { reaches, startDeployment } from "@/e2e/api/harness/deployments";
import { startS3 } from "@/e2e/api/harness/s3";
import { startFakeNine } from "@/e2e/fakes/nine";
import { startFakeUpcloud } from "@/e2e/fakes/upcloud";

const { workspace } = await startFormwork();
const s3 = await startS3();
const nine = await startFakeNine({ readsUntilReady: 0 });
const upcloud = await startFakeUpcloud();
afterAll(() => Promise.all([nine.close(), upcloud.close()]));
for (const [provider, { settings }] of Object.entries({ s3, nine, upcloud })) {
  const connection = { name: provider, provider, settings };
  await succeeds(workspace.post("/connections", connection));
}
await succeeds(
  workspace.patch("/defaults", {
    prod: {
      region: "fi-hel2",
      labels: { team: "web" },
      origins: ["https://app.example.com"],
    },
  }),
);

const [writer, reader] = ["job", "restorer"].map(
  (name) => `arn:aws:iam::123456789012:user/${name}`,
);
const writers = ["10.7.0.0/25"];
const network = upcloud.addNetwork({ name: "a", address: "10.7.0.0/24" }).uuid;

const specOf = async (name) =>
  (await succeeds(workspace.get(`/resources/${name}`))).spec;

async function deploy(request) {
  const deployment = await startDeployment(workspace, request);
  const result = await reaches(deployment, "succeeded");
  const outputs = Object.fromEntries(
    result.outputs.map(({ key, value }) => [key, value]),
  );
  return { ...deployment, result, outputs };
}

// Ganesha has no fake, so e2e/servers deploys to the real one.
test.each([
  ...["local", "s3", "nine"].flatMap((connection) => [
    ["backups", connection, { writer, reader }],
    ["log-archive", connection, { writer, reader }],
    ["static-website", connection, { publisher: writer }],
    ["browser-uploads", connection, { application: writer }],
  ]),
  ["team-shares", "local", { writers, readers: ["10.7.0.128/25"] }],
  ["team-shares", "upcloud", { writers, network }],
  ["backups", "local", { components: ["restic"] }],
  ["log-archive", "local", { components: ["cold-storage"] }],
  ["log-archive", "local", { components: ["deep-archive"] }],
  ["static-website", "local", { components: ["immutable"] }],
  ["browser-uploads", "local", { components: ["inbox"] }],
  ["browser-uploads", "local", { components: ["public-read"] }],
  ["team-shares", "local", { writers, components: ["on-demand"] }],
])(
  "%s deploys to %s, healthy and without a warning: %j",
  async (blueprint, connection, answers) => {
    const request = { blueprint, connection, answers, environment: "prod" };
    const { result, get } = await deploy(request);

    for (const { plan } of result.run.plan.resources) {
      expect(plan.warnings).toEqual([]);
    }
    const health = await succeeds(get("/health"));
    expect(health.state, JSON.stringify(health)).toBe("healthy");
    expect(health.checks.length).toBeGreaterThan(result.resources.length);
    const { outputs, files, nextSteps } = result;
    expect(outputs.length * nextSteps.length).toBeGreaterThan(0);
    expect(JSON.stringify([outputs, files, nextSteps])).not.toMatch(
      /has no value|known once|\{\{/,
    );
  },
);

test.each(["local", "s3"])(
  "on %s, a name and a retention are enough for backups",
  async (connection) => {
    const bucket = unique("backups");
    const answers = { bucket, retentionDays: 45 };
    const { result } = await deploy({
      blueprint: "backups",
      connection,
      answers,
    });

    expect(result.run.plan.resources[0].plan.warnings).toEqual([]);
    const everything = { Status: "Enabled", Filter: {} };
    expect(await specOf(bucket)).toEqual({
      versioning: "Enabled",
      lifecycle: [
        {
          ID: "retention",
          ...everything,
          Expiration: { Days: 45 },
          NoncurrentVersionExpiration: { NoncurrentDays: 45 },
        },
        {
          ID: "abort-unfinished-uploads",
          ...everything,
          AbortIncompleteMultipartUpload: { DaysAfterInitiation: 7 },
        },
      ],
    });
  },
);

test("the environment decides origins, labels and versioning", async () => {
  const specIn = async (environment) =>
    specOf((await deploy({ blueprint: "browser-uploads", environment })).name);

  expect(await specIn("prod")).toMatchObject({
    versioning: "Enabled",
    tags: { team: "web" },
    cors: [{ AllowedOrigins: ["https://app.example.com"] }],
  });
  expect(await specIn("dev")).toEqual({
    cors: [
      expect.objectContaining({ AllowedOrigins: ["http://localhost:3000"] }),
    ],
    lifecycle: [expect.objectContaining({ ID: "abort-unfinished-uploads" })],
  });
});

test("shares at UpCloud take the environment's zone and labels, and mount from its address", async () => {
  const { name, outputs } = await deploy({
    blueprint: "team-shares",
    connection: "upcloud",
    environment: "prod",
    answers: { writers, network, shares: ["media"] },
  });

  const { zone, labels, networks } = await specOf(name);
  expect([zone, labels]).toEqual(["fi-hel2", [{ key: "team", value: "web" }]]);
  expect(outputs.fstab).toEqual([
    `${networks[0].ip_address}:/media /mnt/media nfs vers=4,hard,_netdev 0 0`,
  ]);
});

test("shares that are added to a managed service leave the rest of it alone", async () => {
  const acl = [{ name: "a", target: "10.9.0.0/24", permission: "ro" }];
  const spec = { size_gib: 500, shares: [{ name: "old", path: "/old", acl }] };
  const { name } = await addResource(workspace, { kind: "file-storage", spec });

  const deployment = await deploy({
    blueprint: "team-shares",
    answers: {
      service: name,
      existing: true,
      shares: ["new"],
      writers,
      components: ["open-reading"],
    },
  });
  const added = [
    { name: "writers-1", target: writers[0], permission: "rw" },
    { name: "everyone", target: "*", permission: "ro" },
  ];
  const { shares, ...rest } = await specOf(name);
  expect(rest).toEqual({ size_gib: 500 });
  expect(shares).toHaveLength(2);
  expect(shares).toContainEqual({ name: "new", path: "/new", acl: added });

  await succeeds(deployment.post(`/teardown?confirm=${deployment.name}`));
  await reaches(deployment, "torn-down");
  expect(await specOf(name)).toEqual(spec);
});

test("logs cannot be set to expire before they move to colder storage", async () => {
  const answers = { retentionDays: 14, components: ["cold-storage"] };
  const request = { name: "brief", blueprint: "log-archive", answers };
  const plan = await succeeds(
    workspace.post("/deployments?dryRun=true", {
      ...request,
      connection: "local",
    }),
  );
  expect(plan.ready).toBe(false);
  expect(plan.resources[0].problems.join()).toContain("30");
});

test.each([
  ["backups", { components: ["expiry", "restic"] }, "would ruin them"],
  ["backups", { writer, components: ["restic"] }, "Leave the writer empty"],
  ["backups", { writer: "arn:aws:iam:::root" }, "Enter an ARN such as"],
  ["backups", { bucket: "My Backups" }, "3 to 63 lower-case letters"],
  ["browser-uploads", { origins: ["app.example.com/"] }, "Write a site as"],
  ["team-shares", { writers: ["0.0.0.0/0"] }, "lets every machine write"],
  ["team-shares", { writers: ["10.0.0.7/24"] }, "`10.0.0.0/24`"],
])("%s refuses %j, and says why", async (blueprint, answers, advice) => {
  const request = { name: "refused", connection: "local", blueprint, answers };
  const { errors } = await fails(workspace.post("/deployments", request), 422);
  expect(errors[0].message).toContain(advice);
});
