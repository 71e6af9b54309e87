import { fork } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { resumeInterruptedChanges } from "@/lib/server/changes/run";
import { db } from "@/lib/server/db/database";
import { timestamp } from "@/lib/server/db/values";
import { settings } from "@/lib/server/settings";
import type { FakeS3 } from "@/e2e/fakes/s3";
import { startFormwork, stepStates, succeeds } from "./harness";
import { adoptBucket, DENIED } from "./harness/s3";
import { corsRule, expiry } from "./harness/specs";

const { admin, workspace } = await startFormwork();

const before = { cors: [corsRule("a")] };
const wanted = {
  cors: [corsRule("a"), corsRule("b")],
  tags: { team: "web" },
  lifecycle: [expiry("logs")],
  versioning: "Enabled",
};
const STEPS = ["cors", "tags", "lifecycle", "versioning", "lifecycle"];

/** Each stalls a change at its write number `skip`. One gives a way to let it through. */
const MOMENTS = {
  "before the write arrives": async (s3: FakeS3, skip: number) => {
    await s3.hold({ method: "PUT", skip }).reached;
  },
  "before the write is answered": async (s3: FakeS3, skip: number) => {
    const held = s3.hold({ method: "PUT", skip });
    await held.reached;
    return held.release;
  },
  "before the write is read back": (s3: FakeS3, skip: number) =>
    new Promise<void>((resolve) =>
      s3.before({ method: "PUT", skip }, () => {
        s3.hold({ method: "GET" }).reached.then(resolve);
      }),
    ),
};

async function stall(moment: keyof typeof MOMENTS, step: number) {
  const adopted = await adoptBucket(workspace, before);
  return {
    ...adopted,
    moment,
    step,
    stalled: MOMENTS[moment](adopted.s3, step),
  };
}

const everyMoment = await Promise.all(
  Object.keys(MOMENTS).flatMap((moment) =>
    STEPS.map((_, step) => stall(moment, step)),
  ),
);
const edited = await stall("before the write is read back", 1);
const overtaken = await stall("before the write arrives", 1);
// The third write is refused, so the fourth is the undoing of the CORS rules.
const undoing = await Promise.all(
  Object.keys(MOMENTS).map((moment) => stall(moment, 3)),
);
for (const { s3 } of undoing) s3.fail({ method: "PUT", skip: 2 }, DENIED);
const all = [...everyMoment, edited, overtaken, ...undoing];

async function lastChange({ bucket }: (typeof all)[number]) {
  const { status } = await succeeds(bucket.get());
  return succeeds(workspace.get(`/changes/${status.change}`));
}

/** Leases go by the database's clock, which a test cannot move. */
function endLeasesIn(milliseconds: number) {
  const expiresAt = timestamp(milliseconds);
  return db().updateTable("leases").set({ expiresAt }).execute();
}

// One process is brought to all these moments at once, and then killed.
beforeAll(async () => {
  const server = fork(
    path.join(import.meta.dirname, "harness/other-process.mjs"),
    { execArgv: [] },
  );
  const exited = once(server, "exit");
  server.send(
    all.map(({ bucket: { name } }) => ({
      url: `${settings().origin}/api/v1/workspaces/team/resources/${name}?confirm=${name}`,
      method: "PATCH",
      headers: {
        authorization: `Bearer ${admin.token}`,
        "content-type": "application/json",
        "idempotency-key": name,
      },
      body: JSON.stringify(wanted),
    })),
  );
  const stalled = Promise.all(all.map(({ stalled }) => stalled));
  await Promise.race([stalled, exited]);
  expect(server.kill("SIGKILL"), "The server was running").toBe(true);
  await exited;
  for (const release of await stalled) release?.();

  // Its leases still hold, so nobody may take over yet.
  await endLeasesIn(600_000);
  await resumeInterruptedChanges();
  for (const crash of all)
    expect((await lastChange(crash)).state).toBe("running");

  await endLeasesIn(-1_000);
  edited.editOutside({ tags: { team: "theirs" } });
  await succeeds(overtaken.bucket.patch("", { tags: { later: "1" } }));
  await Promise.all([resumeInterruptedChanges(), resumeInterruptedChanges()]);
});

describe("after the server is killed", () => {
  test.each(everyMoment)(
    "at step $step, $moment, the change ends with each write made once",
    async (crash) => {
      const { s3, bucket, live } = crash;
      expect(live()).toEqual(wanted);
      expect(s3.writes.map(({ part }) => part)).toEqual(STEPS);
      expect(stepStates(await lastChange(crash))).toEqual(
        STEPS.map(() => "done"),
      );

      const retry = bucket.with({
        "idempotency-key": bucket.name,
        "if-match": '"1"',
      });
      expect(
        await succeeds(retry.patch(`?confirm=${bucket.name}`, wanted)),
      ).toMatchObject({ revision: 2, spec: wanted });
    },
  );

  test.each(undoing)(
    "while undoing, $moment, the undoing is finished",
    async (crash) => {
      expect(crash.live()).toEqual(before);
      const change = await lastChange(crash);
      expect(change.state).toBe("failed");
      expect(stepStates(change)).toEqual([
        "undone",
        "undone",
        "failed",
        "pending",
        "pending",
      ]);
    },
  );

  test("an edit made while it was down is not overwritten", async () => {
    expect(edited.live()).toEqual({ ...before, tags: { team: "theirs" } });
    expect((await lastChange(edited)).failure.code).toBe("conflict");
  });

  test("a new change first finishes the interrupted one", async () => {
    const spec = { ...wanted, tags: { team: "web", later: "1" } };
    expect(overtaken.live()).toEqual(spec);
    expect(await succeeds(overtaken.bucket.get())).toMatchObject({
      revision: 3,
      spec,
    });
  });
});
