import { Webhook } from "standardwebhooks";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { startReceiver } from "@/e2e/fakes/webhook-receiver";
import { WEBHOOK_EVENTS } from "@/forms/account/webhook";
import { audit } from "@/lib/server/audit/record";
import { db } from "@/lib/server/db/database";
import { DAY, timestamp } from "@/lib/server/db/values";
import { inWorkspace } from "@/lib/server/events/publish";
import { singleton } from "@/lib/server/singleton";
import { pruneDeliveries } from "@/lib/server/webhooks/deliveries";
import { sendDueDeliveries, sendTo } from "@/lib/server/webhooks/send";
import { enterWorkspace } from "@/lib/server/workspaces/access";
import {
  addMember,
  addResource,
  addWorkspace,
  fails,
  pointers,
  skipTime,
  startFormwork,
  succeeds,
  unique,
} from "./harness";
import { adoptBucket, DENIED, put } from "./harness/s3";
import { corsRule } from "./harness/specs";

const { instance, admin } = await startFormwork();
const PATIENCE = { timeout: 20_000 };

afterEach(() => db().deleteFrom("webhooks").execute());

/** A workspace with a webhook to a receiver of its own. */
async function hooked(events = ["change.applied"]) {
  const name = unique("team");
  const workspace = await addWorkspace(admin.api, name);
  const receiver = await startReceiver();
  onTestFinished(receiver.close);
  const url = `${receiver.origin}/hook/path-secret?key=query-secret`;
  const { secret } = await succeeds(
    workspace.post("/webhooks", { name: "chat", url, events }),
  );
  const hook = workspace.at("/webhooks/chat");
  const deliveries = async () =>
    (await succeeds(hook.get("/deliveries"))).items;

  return {
    name,
    workspace,
    receiver,
    url,
    secret,
    hook,
    deliveries,
    change: () => addResource(workspace, { spec: {} }),
    /** The newest delivery, once no attempt is under way. */
    settled: () =>
      vi.waitFor(async () => {
        const all = await deliveries();
        expect(all.filter(({ status, error }) => !status && !error)).toEqual(
          [],
        );
        return all[0];
      }, PATIENCE),
  };
}

const verify = (secret, { body, headers }) =>
  new Webhook(secret).verify(body, headers);

/** The database's clock cannot be moved, so the deliveries are. */
const makeDue = () =>
  db()
    .updateTable("deliveries")
    .set({ dueAt: timestamp(-DAY) })
    .where("state", "=", "pending")
    .execute();

/** A sender that shares only the database with this one. */
async function otherProcess() {
  vi.resetModules();
  vi.doMock("@/lib/server/singleton", () => ({
    singleton(name, create) {
      const own = name === "webhook-lanes" ? unique(name) : name;
      return singleton(own, create);
    },
  }));
  const { sendDueDeliveries } = await import("@/lib/server/webhooks/send");
  // Later files share this worker's modules.
  vi.doUnmock("@/lib/server/singleton");
  vi.resetModules();
  return sendDueDeliveries;
}

test("changes and drift are sent at once, in order and signed", async () => {
  const { name, workspace, receiver, secret, settled } =
    await hooked(WEBHOOK_EVENTS);
  const { s3, bucket, editOutside } = await adoptBucket(workspace);
  await settled();
  receiver.received.length = 0;

  const { status } = await succeeds(bucket.patch("", { tags: { a: "b" } }));
  s3.fail(put("cors"), DENIED);
  await fails(bucket.patch("", { cors: [corsRule("a")] }), 502);
  editOutside({ tags: { a: "c" } });
  await succeeds(bucket.post("/drift"));
  await settled();

  const messages = receiver.received.map((request) => verify(secret, request));
  expect(messages.map(({ type }) => type)).toEqual([
    "change.requested",
    "change.applied",
    "change.requested",
    "change.failed",
    "drift.detected",
  ]);
  expect(messages[1].data).toMatchObject({
    workspace: name,
    resource: bucket.name,
    actor: admin.email,
    revision: 2,
    url: expect.stringContaining(`/w/${name}/changes/${status.change}`),
  });
  expect(receiver.received[0].path).toBe("/hook/path-secret?key=query-secret");
});

test("a webhook hears only its own events, of its own workspace, once committed", async () => {
  const { name, receiver, change, settled, deliveries } = await hooked();
  await addResource(await addWorkspace(admin.api), { spec: {} });
  const access = await enterWorkspace(admin, name);
  const doomed = inWorkspace(access.workspaceId, async (trx) => {
    await audit(trx, access, { action: "change.applied", subject: "never" });
    throw new Error("Out of disk");
  });
  await expect(doomed).rejects.toThrow("Out of disk");

  await change();
  await settled();
  expect(await deliveries()).toMatchObject([
    {
      event: "change.applied",
      state: "delivered",
      status: 204,
      attempts: 1,
      dueAt: null,
    },
  ]);
  expect(receiver.received).toHaveLength(1);
});

test("the URL and the secret are never stored in the clear or shown again", async () => {
  const { workspace, receiver, secret, hook, settled } = await hooked();
  receiver.close();
  await succeeds(hook.post("/test"));
  expect(await settled()).toMatchObject({
    state: "failed",
    error: expect.stringContaining("refused the connection"),
  });
  const rotated = await succeeds(hook.post("/rotate"));

  const log = (await workspace.get("/audit/export")).text;
  expect(log).toContain("webhook.rotated");
  expect(log).not.toContain(receiver.origin);
  const all = [
    log,
    (await workspace.get("/webhooks")).text,
    (await hook.get("/deliveries")).text,
    await instance.storedText(),
  ].join();
  for (const hidden of [
    "path-secret",
    "query-secret",
    secret,
    rotated.secret,
  ]) {
    expect(all).not.toContain(hidden);
  }
});

test("a replaced secret keeps working for a day", async () => {
  const { receiver, secret: old, hook, settled } = await hooked();
  const { secret } = await succeeds(hook.post("/rotate"));
  async function sendTest() {
    await succeeds(hook.post("/test"));
    await settled();
    return receiver.received.at(-1);
  }

  const during = await sendTest();
  expect(verify(old, during).type).toBe("webhook.test");
  expect(verify(secret, during).type).toBe("webhook.test");

  skipTime(DAY + 60_000);
  const after = await sendTest();
  expect(() => verify(old, after)).toThrow("No matching signature");
  expect(verify(secret, after).type).toBe("webhook.test");
});

describe("a delivery that fails", () => {
  test("is tried eight times, ever more slowly, and can then be redelivered", async () => {
    const { receiver, hook, change, settled } = await hooked();
    for (let i = 0; i < 8; i++) receiver.answer(500);
    await change();

    const times = [];
    let delivery = await settled();
    while (delivery.state === "pending") {
      times.push(delivery.dueAt);
      await makeDue();
      await sendDueDeliveries();
      delivery = await settled();
    }
    expect(delivery).toMatchObject({
      state: "failed",
      attempts: 8,
      status: 500,
    });
    expect(times).toEqual(times.toSorted());
    expect(times.at(-1) > timestamp(DAY / 3)).toBe(true);

    await succeeds(hook.post(`/deliveries/${delivery.id}/redeliver`));
    expect(await settled()).toMatchObject({ state: "delivered", attempts: 1 });
    const ids = receiver.received.map(({ headers }) => headers["webhook-id"]);
    expect(ids).toEqual(Array(9).fill(delivery.messageId));
  });

  test.each([
    ["7200", 2],
    ["9".repeat(400), 24],
  ])(
    "waits as Retry-After asks, for a day at most (%#)",
    async (seconds, hours) => {
      const { receiver, change, settled } = await hooked();
      receiver.answer(429, { "retry-after": seconds });
      await change();
      const { dueAt } = await settled();
      expect(Math.round((Date.parse(dueAt) - Date.now()) / 3_600_000)).toBe(
        hours,
      );
      await sendDueDeliveries();
      expect(receiver.received).toHaveLength(1);
    },
  );

  test("is given up when the receiver is gone", async () => {
    const { receiver, change, settled } = await hooked();
    receiver.answer(410);
    await change();
    expect(await settled()).toMatchObject({ state: "failed", attempts: 1 });
  });

  test("does not follow a redirect", async () => {
    const { receiver, change, settled } = await hooked();
    receiver.answer(307, { location: `${receiver.origin}/elsewhere` });
    await change();
    expect((await settled()).error).toContain("Redirects are not followed");
    expect(receiver.received.map(({ path }) => path)).not.toContain(
      "/elsewhere",
    );
  });
});

describe("with several processes", () => {
  test("each attempt is made once", async () => {
    const { receiver, change, settled } = await hooked();
    receiver.answer(503, { "retry-after": "3600" });
    await change();
    await settled();
    await makeDue();

    const senders = [
      await otherProcess(),
      await otherProcess(),
      sendDueDeliveries,
    ];
    await Promise.all(senders.map((send) => send()));
    expect(await settled()).toMatchObject({ state: "delivered", attempts: 2 });
    expect(receiver.received).toHaveLength(2);
  });

  test("an attempt whose process went silent is made again once its claim lapses", async () => {
    const { receiver, change, settled, deliveries } = await hooked();
    const held = receiver.hold();
    await change();
    const stuck = await held;
    const sendElsewhere = await otherProcess();

    await sendElsewhere();
    expect(receiver.received).toHaveLength(1);
    await makeDue();
    await sendElsewhere();
    expect(await settled()).toMatchObject({ state: "delivered", attempts: 2 });

    // The first process comes back with an outcome that no longer counts.
    stuck.writeHead(500).end();
    const { id } = await db()
      .selectFrom("webhooks")
      .select("id")
      .executeTakeFirstOrThrow();
    await sendTo(id);
    expect(await deliveries()).toMatchObject([
      { state: "delivered", status: 204 },
    ]);
  });
});

test("a slow receiver delays no other webhook", async () => {
  const [slow, quick] = [await hooked(), await hooked()];
  const held = slow.receiver.hold();
  await slow.change();
  const response = await held;
  await quick.change();
  expect((await quick.settled()).state).toBe("delivered");
  response.end();
  expect(await slow.settled()).toMatchObject({
    state: "delivered",
    attempts: 1,
  });
});

test("deliveries are pruned after 30 days, unless they still wait", async () => {
  const { receiver, change, settled, deliveries } = await hooked();
  await change();
  await settled();
  receiver.answer(503, { "retry-after": "3600" });
  await change();
  await settled();

  await pruneDeliveries();
  expect(await deliveries()).toHaveLength(2);
  skipTime(31 * DAY);
  await pruneDeliveries();
  expect(await deliveries()).toMatchObject([{ state: "pending" }]);
});

test("a private address needs an administrator, when saved and when sent to", async () => {
  const { workspace, receiver, url, hook, settled } = await hooked();
  const owner = await addMember(workspace, "owner");
  const request = { name: "mine", url, events: ["change.applied"] };
  expect(
    pointers(await fails(owner.workspace.post("/webhooks", request), 403)),
  ).toEqual(["/url"]);

  // As if its name had been public when it was saved.
  await db().updateTable("webhooks").set({ allowPrivate: 0 }).execute();
  await succeeds(hook.post("/test"));
  expect((await settled()).error).toContain("private network");
  expect(receiver.received).toEqual([]);
});

test("bad input is refused at its field", async () => {
  const { workspace, url } = await hooked();
  for (const [status, pointer, fault] of [
    [409, "/name", { name: "chat" }],
    [422, "/url", { url: "file:///hook" }],
    [422, "/url", { url: `${url} ` }],
    [422, "/url", { url: url.replace("//", "//user:100%@") }],
    [422, "/events", { events: [] }],
    [422, "/events/0", { events: ["account.signed-in"] }],
  ]) {
    const request = { name: "other", url, events: ["change.failed"], ...fault };
    expect(
      pointers(await fails(workspace.post("/webhooks", request), status)),
    ).toEqual([pointer]);
  }
});

test("only its workspace's owners reach a webhook, and removing it stops its retries", async () => {
  const { workspace, receiver, hook, change, settled } = await hooked();
  receiver.answer(503, { "retry-after": "3600" });
  await change();
  const { id } = await settled();
  const editor = await addMember(workspace, "editor");
  await fails(editor.workspace.get("/webhooks"), 403);
  await fails(editor.workspace.get("/webhooks/chat/deliveries"), 403);
  await fails((await hooked()).hook.post(`/deliveries/${id}/redeliver`), 404);

  await succeeds(hook.delete());
  await makeDue();
  await sendDueDeliveries();
  expect(receiver.received).toHaveLength(1);
  await fails(hook.post("/test"), 404);
});
