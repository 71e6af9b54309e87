import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { GET as health } from "@/app/api/health/route";
import {
  addResource,
  addUser,
  addWorkspace,
  fails,
  newInstance,
  skipTime,
  succeeds,
} from "@/e2e/api/harness";
import { adoptBucket, put } from "@/e2e/api/harness/s3";
import { freePort } from "@/e2e/production-server";
import { acquireLease } from "@/lib/server/changes/lease";
import { resumeInterruptedChanges } from "@/lib/server/changes/run";
import { db } from "@/lib/server/db/database";
import { inWorkspace, publish } from "@/lib/server/events/publish";
import { newDatabase, postgresServer } from "./postgres";

// A server of its own, because these tests crash it.
const port = await freePort();
const database = await newDatabase({ port });
const instance = await newInstance();
afterAll(async () => {
  await instance.remove();
  await postgresServer("stop", port);
});
await instance.start(database.settings);
const admin = await addUser({ administrator: true });
const workspace = await addWorkspace(admin.api);

describe("when the database goes away", () => {
  test("requests say so, and work again once it is back", async () => {
    // One connection is in a transaction, but not in a statement.
    const trx = await db().startTransaction().execute();
    await postgresServer("crash", port);
    await fails(workspace.get(), 503, "unavailable");
    expect((await health()).status).toBe(503);
    await expect(trx.rollback().execute()).rejects.toThrow();

    await postgresServer("start", port);
    await addResource(workspace, { spec: {} });
    expect((await health()).status).toBe(200);
  });

  test("for a moment, a running change is finished, not undone", async () => {
    const { s3, bucket, live } = await adoptBucket(workspace);
    const held = s3.hold(put("tags"));
    const patch = bucket.patch("", { tags: { team: "web" } });
    await held.reached;

    // The connection breaks just as the write is being journalled.
    const cut = await database.block("journal");
    held.release();
    await cut.waitedOnBy(1);
    await database.query(`select pg_terminate_backend(pid)
      from pg_stat_activity where wait_event = 'relation'`);
    await cut.release();
    expect((await patch).status).toBe(202);

    await resumeInterruptedChanges();
    expect(await succeeds(bucket.get())).toMatchObject({
      revision: 2,
      status: { state: "applied" },
    });
    expect(live().tags).toEqual({ team: "web" });
    expect(s3.writes).toHaveLength(1);
  });
});

test("a replica whose clock is ahead cannot take over a lease", async () => {
  const lease = await acquireLease("subject");
  onTestFinished(() => lease.release());
  skipTime(60 * 60_000);
  expect(await acquireLease("subject")).toBeUndefined();
});

test("transactions that lock two workspaces in opposite orders both succeed", async () => {
  await addWorkspace(admin.api);
  const [a, b] = await database.query("select id from workspaces");
  let locked = 0;
  const cross = (first, second) =>
    inWorkspace(first.id, async (trx) => {
      locked++;
      await vi.waitUntil(() => locked >= 2, 20_000);
      await publish(trx, second.id, { type: "changed" });
    });

  await Promise.all([cross(a, b), cross(b, a)]);
  expect(locked, "One was run again").toBe(3);
});

describe("starting is refused, without showing the password,", () => {
  const url = database.settings.DATABASE_URL;
  const { password } = new URL(url);

  async function refusal(DATABASE_URL: string) {
    const start = instance.start({ ...database.settings, DATABASE_URL });
    const error = await start.catch((error) => error);
    expect(error.name).toBe("StartupError");
    expect(error.message).toContain("DATABASE_URL");
    expect(error.message).not.toContain(password);
    return error.message;
  }

  test.each([
    ["password authentication failed", url.replace("@", "x@")],
    ["does not exist", `${url}_missing`],
    ["must look like", url.replace("@", "#@")],
  ])("with the cause: %s", async (cause, wrong) => {
    expect(await refusal(wrong)).toContain(cause);
  });

  test("for a database that cannot hold all text", async () => {
    const options = "encoding 'LATIN1' template template0";
    const { settings } = await newDatabase({ port, options });
    expect(await refusal(settings.DATABASE_URL)).toContain("UTF8");
  });

  test("while the server is down", async () => {
    await postgresServer("crash", port);
    expect(await refusal(url)).toContain(`127.0.0.1:${port}`);
  });
});
