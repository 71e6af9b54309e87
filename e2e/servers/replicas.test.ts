import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { newInstance } from "@/e2e/api/harness";
import { put, startS3 } from "@/e2e/api/harness/s3";
import { corsRule } from "@/e2e/api/harness/specs";
import {
  ADMIN,
  ADMIN_SETTINGS,
  startProductionServer,
} from "@/e2e/production-server";
import { followHints } from "@/lib/server/events/hints";
import { subscribe } from "@/lib/server/events/hub";
import { newDatabase } from "./postgres";

const database = await newDatabase();
const s3 = await startS3();
const running = [];
let first, second;

const eventually = (check) =>
  vi.waitFor(check, { timeout: 40_000, interval: 100 });

async function startReplica() {
  const server = await startProductionServer({
    ...ADMIN_SETTINGS,
    ...database.settings,
  });
  running.push(server);
  async function call(method: string, route: string, body?: object) {
    const response = await fetch(`${server.url}/api/v1/workspaces${route}`, {
      method,
      headers: {
        authorization: `Bearer ${ADMIN.token}`,
        "content-type": "application/json",
      },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    expect(response.status, text).toBeLessThan(300);
    return text && JSON.parse(text);
  }
  return { ...server, call };
}

const startPair = () => Promise.all([startReplica(), startReplica()]);

function addBucket(name: string, source: object = { spec: {} }) {
  const bucket = { name, kind: "bucket", connection: "local", ...source };
  return first.call("POST", "/team/resources", bucket);
}

function adoptBucket(name: string) {
  s3.addBucket(name, {});
  return addBucket(name, { connection: "s3", adopt: name });
}

beforeAll(async () => {
  // Both get as far as their first table before either may go on.
  const gate = await database.block("pg_catalog.pg_type", "share");
  const starting = startPair();
  await Promise.race([gate.waitedOnBy(2), starting]);
  await gate.release();
  [first, second] = await starting;

  await first.call("POST", "", { name: "team", provider: "local" });
  const connection = { name: "s3", provider: "s3", settings: s3.settings };
  await second.call("POST", "/team/connections", connection);
});

afterAll(async () => {
  await Promise.all(running.map((server) => server.stop()));
  await database.drop();
});

test("replicas that start together on an empty database set it up once", async () => {
  expect(await database.query('select email from "user"')).toEqual([
    { email: ADMIN.email },
  ]);
  expect(await database.query("select id from tokens")).toHaveLength(1);
});

test("events cross replicas by notification, also after its connection is cut", async () => {
  // This process is a third replica, and one that never polls.
  const instance = await newInstance();
  const following = new AbortController();
  await instance.start(database.settings);
  void followHints(database.settings.DATABASE_URL, following.signal);
  const [{ id, sequence }] = await database.query("select * from workspaces");
  const heard = [];
  const unsubscribe = subscribe(id, {
    sequence: Number(sequence),
    receive: (event) => heard.push(event.resource),
    lose: () => expect.unreachable(),
  });
  onTestFinished(async () => {
    unsubscribe();
    following.abort();
    await instance.remove();
  });

  const LISTENERS = `from pg_stat_activity where state = 'idle'
    and datname = current_database() and query like 'listen %'`;
  const allListen = async () =>
    expect(await database.query(`select pid ${LISTENERS}`)).toHaveLength(3);
  async function crosses(name: string) {
    await addBucket(name);
    await eventually(() => expect(heard).toContain(name));
  }

  await eventually(allListen);
  await crosses("before");
  await database.query(`select pg_terminate_backend(pid, 20000) ${LISTENERS}`);
  await crosses("meanwhile");
  await eventually(allListen);
  await crosses("afterwards");
});

test("patches through both replicas all survive, and reach both disks", async () => {
  await addBucket("busy");
  const keys = Array.from({ length: 12 }, (_, index) => `key-${index}`);
  await Promise.all(
    keys.map((key, index) =>
      [first, second][index % 2].call("PATCH", "/team/resources/busy?base=1", {
        cors: [corsRule(key)],
      }),
    ),
  );

  const idsOf = (rules) => new Set(rules.map(({ ID }) => ID));
  const fileAt = ({ dataDir }) =>
    path.join(dataDir, "files/team/local/bucket/busy/cors.json");
  for (const replica of [first, second]) {
    const { spec, revision } = await replica.call(
      "GET",
      "/team/resources/busy",
    );
    expect([idsOf(spec.cors), revision]).toEqual([new Set(keys), 13]);
    expect(
      await replica.call("POST", "/team/resources/busy/drift"),
    ).toMatchObject({ state: "none" });
    await eventually(async () => {
      const { CORSRules } = JSON.parse(await readFile(fileAt(replica), "utf8"));
      expect(CORSRules).toEqual(spec.cors);
    });
  }

  await first.call("DELETE", "/team/resources/busy?destroy=true&confirm=busy");
  await eventually(() => expect(existsSync(fileAt(second))).toBe(false));
});

test("a change is finished by another replica when its own is killed", async () => {
  await adoptBucket("orphan");
  const spec = { cors: [corsRule("a")], tags: { team: "web" } };
  const held = s3.hold(put("tags"));
  const patch = first.call("PATCH", "/team/resources/orphan", spec);
  await held.reached;
  await Promise.all([first.stop(), expect(patch).rejects.toThrow("fetch")]);
  held.release();
  first = second;

  await eventually(async () =>
    expect(await second.call("GET", "/team/resources/orphan")).toMatchObject({
      revision: 2,
      spec,
    }),
  );
  expect(s3.configuration("orphan")).toEqual(spec);
  expect(s3.writes.map(({ part }) => part)).toEqual(["cors", "tags"]);
});

test("a drift check that is due on every replica runs once", async () => {
  await adoptBucket("watched");
  s3.edit("watched", { cors: [corsRule("outside")] });
  const reads = () =>
    s3.requests.filter(
      ({ bucket, part }) => bucket === "watched" && part === "cors",
    ).length;
  const before = reads();

  // Replicas look as they start. Both find it due before either may claim it.
  await Promise.all(running.map((server) => server.stop()));
  await database.query(`update resources
    set "checkedAt" = '2000', "updatedAt" = '2000' where name = 'watched'`);
  const gate = await database.block("resources", "share");
  [first, second] = await startPair();
  await gate.waitedOnBy(2);
  await gate.release();

  await eventually(async () => {
    const drift = await first.call("GET", "/team/resources/watched/drift");
    expect(drift.state).toBe("drifted");
  });
  expect(reads()).toBe(before + 1);
});
