import { expect, test, vi } from "vitest";
import {
  addMember,
  addWorkspace,
  fails,
  startFormwork,
  succeeds,
  unique,
} from "./harness";

const { admin, workspace } = await startFormwork();

const ended = (deployment) =>
  vi.waitFor(
    async () => {
      const body = await succeeds(deployment.get(""));
      expect(body.state).not.toBe("running");
      return body;
    },
    { timeout: 30_000, interval: 20 },
  );

async function deploy(where, answers) {
  const name = unique("deployment");
  const request = { name, blueprint: "backups", connection: "local", answers };
  const reply = await where.post("/deployments", request);
  expect(reply.status, reply.text).toBe(202);
  return { ...where.at(`/deployments/${name}`), name };
}

test("a deployment is made, changed by its difference alone, and torn down", async () => {
  const bucket = workspace.at("/resources/nightly");
  const deployment = await deploy(workspace, {
    bucket: "nightly",
    retentionDays: 7,
  });
  expect(await ended(deployment)).toMatchObject({
    state: "succeeded",
    resources: ["nightly"],
  });

  await succeeds(bucket.patch("", { tags: { by: "hand" } }));
  await succeeds(deployment.post("/runs", { answers: { retentionDays: 60 } }));
  expect((await ended(deployment)).state).toBe("succeeded");
  const { spec } = await succeeds(bucket.get(""));
  expect(spec.tags).toMatchObject({ by: "hand" });
  expect(JSON.stringify(spec.lifecycle)).toContain('"NoncurrentDays":60');
  expect((await succeeds(deployment.get("/health"))).state).toBe("healthy");

  await fails(deployment.post("/teardown"), 409, "confirmation-required");
  await succeeds(deployment.post(`/teardown?confirm=${deployment.name}`));
  expect((await ended(deployment)).state).toBe("torn-down");
  await fails(bucket.get(""), 404);
});

test("under an approval rule, nothing is made until a colleague approves", async () => {
  const team = await addWorkspace(admin.api);
  const colleague = await addMember(team, "editor");
  await succeeds(team.put("/approval-rule", { approvals: 1, scope: "all" }));
  const deployment = await deploy(team, {
    bucket: "guarded",
    retentionDays: 7,
  });
  expect((await ended(deployment)).state).toBe("awaiting-approval");
  await fails(team.get("/resources/guarded"), 404);

  await fails(deployment.post("/approve"), 403);
  await succeeds(
    colleague.workspace.post(`/deployments/${deployment.name}/approve`),
  );
  expect((await ended(deployment)).state).toBe("succeeded");
  await succeeds(team.get("/resources/guarded"));
});
