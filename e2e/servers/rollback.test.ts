import { randomUUID } from "node:crypto";
import { afterAll, expect, test, vi } from "vitest";
import {
  addResource,
  startFormwork,
  succeeds,
  unique,
} from "@/e2e/api/harness";
import {
  addBlueprint,
  reaches,
  startDeployment,
} from "@/e2e/api/harness/deployments";
import { addConnection } from "@/e2e/api/harness/s3";
import { shareOf } from "@/e2e/nested-shares";
import * as reloading from "@/lib/providers/ganesha/reload";
import { ProviderError } from "@/lib/providers/provider-error";
import { startCeph } from "./ceph";
import { startFailingProxy } from "./failing-proxy";
import { startGanesha } from "./ganesha";

/** Writes to either server that go through before one fails. */
let allowed = Infinity;
const failsNow = () => allowed-- === 0;

const { settings, client, otherUser } = await startCeph();
const nfs = await startGanesha();
const proxy = await startFailingProxy(settings.endpoint, failsNow);
afterAll(proxy.close);

// Ganesha really loads the new file first, so there is something to take back.
const { reload } = reloading;
vi.spyOn(reloading, "reload").mockImplementation(async (site) => {
  await reload(site);
  if (failsNow()) throw new ProviderError("refused", "Injected.");
});

const { workspace } = await startFormwork();
const { endpoint } = proxy;
const ceph = await addConnection(workspace, { ...settings, endpoint });
const ganesha = { name: "nfs", provider: "ganesha", settings: nfs.settings };
await succeeds(workspace.post("/connections", ganesha));

const prefix = `rollback-${randomUUID().slice(0, 8)}`;
const labels = { team: "ops" };

async function bucketAsSeen(Bucket) {
  const parts = [
    client.getBucketVersioning({ Bucket }),
    client.getBucketCors({ Bucket }),
    client.getBucketLifecycleConfiguration({ Bucket }),
    client.getBucketPolicy({ Bucket }),
    client.getBucketTagging({ Bucket }),
    client.listObjectVersions({ Bucket }),
  ].map((call) =>
    call.then(
      ({ $metadata, ...part }) => part,
      ({ name }) => name,
    ),
  );
  return [Bucket, ...(await Promise.all(parts))];
}

/** Both servers, through none of Formwork's code. */
async function asSeen() {
  const { Buckets = [] } = await client.listBuckets();
  const names = Buckets.map(({ Name }) => Name).filter((name) =>
    name.startsWith(prefix),
  );
  const exported = (await nfs.list("/")).match(/\S+$/gm).sort();
  const shares = exported.filter((name) => name !== "share");
  return {
    buckets: await Promise.all(names.map(bucketAsSeen)),
    exported,
    access: await Promise.all(shares.map((name) => nfs.access(`/${name}`))),
    // The counter only rises, because Ganesha cannot reuse an export's ID.
    exports: (await nfs.exports())
      .replace(/^# formwork next-export-id.*\n/m, "")
      .trim(),
  };
}

/** Fails the first write, then the second and so on, until the run has no more. */
async function failEachWrite(begin, writes) {
  const before = await asSeen();
  for (let failing = 0; failing < writes; failing++) {
    allowed = failing;
    const deployment = await begin();
    await reaches(deployment, "failed");
    await succeeds(deployment.post(`/rollback?confirm=${deployment.name}`));
    await reaches(deployment, "rolled-back");
    expect(await asSeen(), `write ${failing + 1}`).toEqual(before);
  }

  allowed = writes;
  const deployment = await begin();
  const { run } = await reaches(deployment, "succeeded");
  expect(allowed, "writes that were never made to fail").toBe(0);
  allowed = Infinity;
  expect(await asSeen()).not.toEqual(before);
  expect(run.plan.resources.flatMap(({ plan }) => plan.warnings)).toEqual([]);
  expect((await succeeds(deployment.get("/health"))).state).toBe("healthy");
}

const deploying = (blueprint, connection, answers) => () =>
  startDeployment(workspace, { blueprint, connection, answers });

/** A service with a share that this machine may read. */
function addService() {
  const shares = [shareOf(`/${unique("kept")}`, "ro 127.0.0.1")];
  const request = { kind: "file-storage", connection: "nfs", spec: { shares } };
  return addResource(workspace, request);
}

test.each([
  ["backups", { writer: otherUser.arn, labels }, 6],
  ["browser-uploads", { origins: ["https://app.example.com"] }, 4],
])(
  "%s leaves nothing on Ceph, whichever write fails",
  async (blueprint, answers, writes) => {
    const bucket = unique(prefix);
    const begin = deploying(blueprint, ceph, { bucket, ...answers });
    await failEachWrite(begin, writes);
  },
);

test("a bucket with backups in it gets its old settings back, whichever write fails", async () => {
  const Bucket = unique(prefix);
  const first = { bucket: Bucket, retentionDays: 30 };
  const deployment = await deploying("backups", ceph, first)();
  await reaches(deployment, "succeeded");
  await client.putObject({ Bucket, Key: "monday", Body: "data" });

  const answers = { retentionDays: 60, writer: otherUser.arn, labels };
  await failEachWrite(async () => {
    await succeeds(
      deployment.post(`/runs?confirm=${deployment.name}`, { answers }),
    );
    return deployment;
  }, 4);
});

test.each([false, true])(
  "team-shares leaves Ganesha as it was if its write fails (added to a service: %s)",
  async (existing) => {
    const { name } = await addService();
    const answers = {
      service: existing ? name : unique("service"),
      existing,
      shares: [unique("media"), unique("docs")],
      writers: ["127.0.0.0/8"],
    };
    await failEachWrite(deploying("team-shares", "nfs", answers), 1);
  },
);

test("what earlier components did on both servers is undone, whichever write fails", async () => {
  const Bucket = unique(prefix);
  const spec = { tags: { owner: "them" } };
  await addResource(workspace, { name: Bucket, connection: ceph, spec });
  await client.putObject({ Bucket, Key: "theirs", Body: "data" });
  const service = await addService();

  const shares = () => ({
    kind: "file-storage",
    connection: "nfs",
    spec: { shares: [shareOf(`/${unique("added")}`, "rw 127.0.0.1")] },
  });
  const resources = [
    { name: unique(prefix), kind: "bucket", spec: { tags: labels } },
    { name: service.name, extend: true, ...shares() },
    { name: Bucket, extend: true, kind: "bucket", spec: { tags: labels } },
    { name: unique("service"), ...shares() },
    { name: unique(prefix), kind: "bucket", spec: {} },
  ];
  const components = resources.map((resource, index) => ({
    name: `part-${index}`,
    title: resource.name,
    requires: index > 0 ? { [`part-${index - 1}`]: "*" } : {},
    resources: [{ id: "it", ...resource }],
  }));
  const blueprint = await addBlueprint(workspace, { components });

  await failEachWrite(deploying(blueprint, ceph, {}), 6);
});
