import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { parse as parseToml } from "smol-toml";
import { afterAll, describe, expect, test, vi } from "vitest";
import { parse as parseYaml } from "yaml";
import { startFakeNine } from "@/e2e/fakes/nine";
import { settings } from "@/lib/server/settings";
import { fails, pointers, startFormwork, succeeds, unique } from "./harness";

const { workspace } = await startFormwork();
const fake = await startFakeNine({ readsUntilReady: 0 });
afterAll(fake.close);
await succeeds(
  workspace.post("/connections", {
    name: "nine",
    provider: "nine",
    settings: fake.settings,
  }),
);

const PARSERS = { yaml: parseYaml, toml: parseToml, json: JSON.parse };

const post = (blueprint, request, query = "") =>
  workspace.post(`/deployments${query}`, {
    name: unique("made"),
    connection: "local",
    blueprint,
    ...request,
  });

async function finished(name) {
  const result = await vi.waitFor(
    async () => {
      const body = await succeeds(workspace.get(`/deployments/${name}`));
      expect(body.state).not.toBe("running");
      return body;
    },
    { timeout: 30_000, interval: 20 },
  );
  expect(result.state, result.run.failure).toBe("succeeded");
  return result;
}

async function deploy(blueprint, request) {
  return finished((await succeeds(post(blueprint, request))).name);
}

async function plannedFile(blueprint, request) {
  const { files } = await succeeds(post(blueprint, request, "?dryRun=true"));
  return parseYaml(files[0].text);
}

const specOf = async (name) =>
  (await succeeds(workspace.get(`/resources/${name}`))).spec;

const valuesOf = (rows, key) =>
  Object.fromEntries(rows.map((row) => [row[key], row.value]));

async function expectNowhere(secret, ...paths) {
  for (const route of ["/audit", "/changes", ...paths]) {
    const body = await succeeds(workspace.get(route));
    expect(JSON.stringify(body), route).not.toContain(secret);
  }
  const options = { recursive: true, withFileTypes: true };
  for (const entry of await readdir(settings().dataDir, options)) {
    if (!entry.isFile()) continue;
    const bytes = await readFile(path.join(entry.parentPath, entry.name));
    expect(bytes.includes(secret), entry.name).toBe(false);
  }
}

test("the guide's example deploys", async () => {
  const guide = await readFile("docs/guides/add-a-blueprint.md", "utf8");
  const files = { "blueprint.yaml": /```yaml\n([^]*?)```/.exec(guide)[1] };
  const request = JSON.parse(/--json '([^]*?)'/.exec(guide)[1]);
  const route = /-X PUT "\$W(.*?)"/.exec(guide)[1];
  await succeeds(workspace.put(route, { files }));

  const result = await deploy("reports", request);
  expect((await specOf("quarterly-reports")).lifecycle).toMatchObject([
    { Filter: { Prefix: "finance/" }, Expiration: { Days: 365 } },
  ]);
  expect(valuesOf(result.outputs, "key").list).toBe(
    "aws s3 ls s3://quarterly-reports/",
  );
  expect(parseToml(result.files[0].text).bucket).toBe("quarterly-reports");
});

describe("web-stack", () => {
  const repository = "https://git.test/shop.git";

  test("at Nine, only the application gets the bucket user's secret key", async () => {
    const { outputs, revealable, nextSteps } = await deploy("web-stack", {
      name: "shop",
      connection: "nine",
      environment: "prod",
      answers: { repository, hosts: ["shop.example.com"] },
    });
    const keys = fake.secret("bucketuser-shop-user");
    expect(fake.forProvider("buckets", "shop-files")).toMatchObject({
      versioning: true,
      lifecyclePolicies: [{ expireAfterDays: 30, isLive: false }],
      permissions: [{ role: "writer", userRefs: [{ name: "shop-user" }] }],
    });
    const { config } = fake.forProvider("applications", "shop");
    expect(config).toMatchObject({ size: "standard-1", replicas: 2 });
    expect(valuesOf(config.env, "name")).toEqual({
      S3_BUCKET: "shop-files",
      AWS_ENDPOINT_URL_S3: "https://cz42.objects.nineapis.ch",
      AWS_REGION: "us-east-1",
      AWS_ACCESS_KEY_ID: keys.s3_access_key,
      AWS_SECRET_ACCESS_KEY: keys.s3_secret_key,
    });
    expect(config.env.at(-1).sensitive).toBe(true);

    const [url] = fake.object("applications", "shop").status.atProvider
      .defaultURLs;
    expect(valuesOf(outputs, "label").Address).toBe(url);
    expect(nextSteps.join()).toContain("DNS records for shop.example.com");
    expect(revealable).toBe(false);
    await expectNowhere(
      keys.s3_secret_key,
      "/deployments/shop",
      "/resources/shop",
    );

    const again = await succeeds(
      workspace.post("/deployments/shop/runs?dryRun=true", {}),
    );
    expect(again.resources.map(({ action }) => action)).toEqual(
      Array(3).fill("none"),
    );

    await succeeds(workspace.post("/deployments/shop/teardown?confirm=shop"));
    await vi.waitFor(
      async () => {
        const { state } = await succeeds(workspace.get("/deployments/shop"));
        expect(state).toBe("torn-down");
      },
      { timeout: 30_000, interval: 20 },
    );
  });

  test("on `local` there are no keys, and it says what to do instead", async () => {
    const { resources, nextSteps } = await deploy("web-stack", {
      name: "blog",
      answers: { repository, gitSecret: "deploy-key" },
    });
    expect(resources.toSorted()).toEqual(["blog", "blog-files", "blog-user"]);
    expect(await specOf("blog")).toEqual({
      git: {
        url: repository,
        revision: "main",
        auth: { fromSecret: { name: "deploy-key" } },
      },
      config: {
        size: "micro",
        replicas: 1,
        port: 8080,
        env: [{ name: "S3_BUCKET", value: "blog-files" }],
      },
    });
    expect(nextSteps).toEqual([
      expect.stringContaining("there are no keys yet"),
      expect.stringContaining("the keys of `blog-user`"),
    ]);
  });
});

describe("database-connection", () => {
  test.each(Object.keys(PARSERS))(
    "the %s file holds the password at its one showing only",
    async (format) => {
      const password = `c4nary-${format} a: "b" \\ '{{answers.host}}' $&`;
      const { name, files } = await deploy("database-connection", {
        connection: "nine",
        answers: { engine: "mysql", host: "db.test", password, format },
      });
      const read = ([file]) => PARSERS[format](file.text).database;
      expect(files[0].name).toBe(`database.${format}`);
      expect(read(files).password).toMatch(/^secret:/);

      const reveal = () => workspace.post(`/deployments/${name}/reveal`);
      expect(read((await succeeds(reveal())).files)).toEqual({
        engine: "mysql",
        host: "db.test",
        port: 3306,
        name,
        username: name,
        password,
        tls: { enabled: true, verify: true },
      });
      await fails(reveal(), 409);
      await expectNowhere("c4nary", `/deployments/${name}`);
    },
  );

  test("in dev, a password is all that it needs", async () => {
    const request = { environment: "dev", answers: { password: "x" } };
    expect(await plannedFile("database-connection", request)).toMatchObject({
      database: { host: "localhost", port: 5432, tls: { enabled: false } },
    });
  });
});

describe("network-plan", () => {
  test.each([
    ["dev", "10.10"],
    ["test", "10.20"],
    ["prod", "10.30"],
  ])("%s has a plan of its own by default", async (environment, start) => {
    const { network } = await plannedFile("network-plan", { environment });
    expect(network.cidr).toBe(`${start}.0.0/16`);
    expect(network.subnets[1]).toEqual({
      name: "apps",
      cidr: `${start}.1.0/24`,
      gateway: `${start}.1.1`,
      public: false,
    });
  });

  test("the server refuses each faulty row, and deploys once they are gone", async () => {
    const subnets = [
      { name: "a", cidr: "fd00::/64", gateway: "fd00::1" },
      { name: "b", cidr: "fd01::/64" },
      { name: "c", cidr: "fd00::/60" },
      { name: "d", cidr: "fd00:0:0:ff::/64", gateway: "fd00::2" },
    ];
    const answers = { network: "fd00::/48", subnets, format: "toml" };
    const problem = await fails(post("network-plan", { answers }), 422);
    expect(pointers(problem)).toEqual([
      "/answers/subnets/1/cidr",
      "/answers/subnets/2/cidr",
      "/answers/subnets/3/gateway",
    ]);

    subnets.length = 1;
    const { files } = await deploy("network-plan", { answers });
    expect(parseToml(files[0].text).network.subnets).toMatchObject(subnets);
  });
});

test("security-policy is stricter in prod, where the networks must be named", async () => {
  expect(await plannedFile("security-policy", {})).toMatchObject({
    encryption: { minimum_tls: "1.2" },
    authentication: { mfa: "administrators" },
    audit: { events: ["sign-ins", "changes"], retention_days: 30 },
  });

  const environment = "prod";
  const problem = await fails(post("security-policy", { environment }), 422);
  expect(pointers(problem)).toEqual(["/answers/allowedNetworks"]);

  const answers = { allowedNetworks: ["192.0.2.0/24", "2001:db8::/32"] };
  const { files } = await deploy("security-policy", { environment, answers });
  expect(parseYaml(files[0].text)).toMatchObject({
    encryption: { at_rest: true, key_rotation_days: 90, minimum_tls: "1.3" },
    network: { allowed_cidrs: answers.allowedNetworks },
    authentication: { mfa: "everyone" },
    audit: { events: ["sign-ins", "changes", "reads"], retention_days: 365 },
  });
});
