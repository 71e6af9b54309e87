import { sql } from "kysely";
import Papa from "papaparse";
import { describe, expect, onTestFinished, test } from "vitest";
import { handleApi } from "@/lib/server/api/handle";
import { audit } from "@/lib/server/audit/record";
import { db } from "@/lib/server/db/database";
import { newId } from "@/lib/server/db/values";
import { inWorkspace } from "@/lib/server/events/publish";
import { settings } from "@/lib/server/settings";
import { enterWorkspace } from "@/lib/server/workspaces/access";
import {
  addMember,
  addResource,
  addUser,
  addWorkspace,
  browserAfter,
  client,
  fails,
  newInstance,
  ON_POSTGRES,
  skipTime,
  startFormwork,
  succeeds,
  unique,
  withToken,
} from "./harness";

const { instance, admin, workspace } = await startFormwork();
const password = "correct horse battery";
const newPassword = "a different long password";

const signIn = (email, guess = password) =>
  client().post("/session", { email, password: guess });
const entries = async (api, query = "") =>
  (await succeeds(api.get(`/audit?${query}`))).items;
const actions = async (api, query) =>
  (await entries(api, query)).map(({ action }) => action);

/** Without the harness, which takes only JSON and never a 500. */
const send = (path, options) =>
  handleApi(new Request(`${settings().origin}/api/v1${path}`, options));

/** A workspace whose log has these entries too. */
async function logWith(rows) {
  const name = unique("log");
  const api = await addWorkspace(admin.api, name);
  const { workspaceId } = await enterWorkspace(admin, name);
  const defaults = {
    workspaceId,
    createdAt: "2020-01-01T00:00:00.000Z",
    actor: null,
    action: "drift.detected",
    subject: "assets",
    details: "{}",
  };
  await db()
    .insertInto("audit")
    .values(rows.map((row) => ({ ...defaults, id: newId(), ...row })))
    .execute();
  const download = (query) =>
    send(`/workspaces/${name}/audit/export?${query}`, {
      headers: { authorization: `Bearer ${admin.token}` },
    });
  return { api, download };
}

describe("an account", () => {
  test("has its sign-ins and password changes in each log, without secrets", async () => {
    const { email, api } = await addUser({ password });
    const own = await addWorkspace(api);
    await fails(signIn(email.toUpperCase(), "a wrong guess"), 401);
    const first = browserAfter(await signIn(email));
    const change = (currentPassword) =>
      first.put("/me/password", { currentPassword, newPassword });
    await fails(change("a wrong guess"), 422);
    const changed = await change(password);
    const second = browserAfter(changed);
    await Promise.all([second.delete("/session"), second.delete("/session")]);

    const expected = [
      "account.signed-out",
      "account.password-changed",
      "account.password-change-failed",
      "account.signed-in",
      "account.sign-in-failed",
    ];
    const query = `action=account&subject=${email}`;
    expect(await actions(own, query)).toEqual(expected);
    expect(await actions(admin.api, query)).toEqual(expected);
    expect(await actions(workspace, query)).toEqual([]);

    const { text } = await admin.api.get("/audit/export");
    const [, cookie] = /session_token=(\w+)/.exec(
      changed.headers.get("set-cookie"),
    );
    for (const secret of [password, newPassword, "a wrong guess", cookie]) {
      expect(text).not.toContain(secret);
    }
  });

  test("that does not exist is not stored, and cannot fill the log", async () => {
    const guesses = Array.from(
      { length: 12 },
      (_, i) => `typed-secret-${i}@example.com`,
    );
    await Promise.all(guesses.map((email) => fails(signIn(email), 401)));
    const recorded = () => entries(admin.api, "subject=an unknown address");

    const burst = await recorded();
    expect(burst).toHaveLength(10);
    expect(burst.filter(({ details }) => details.unrecordedUntil)).toHaveLength(
      1,
    );
    expect(await instance.storedText()).not.toContain("typed-secret");

    skipTime(61 * 60_000);
    await fails(signIn(guesses[0]), 401);
    expect(await recorded()).toHaveLength(11);
  });
});

describe("an entry and its effect", () => {
  test("are both dropped when the transaction fails", async () => {
    const access = await enterWorkspace(admin, "team");
    const doomed = inWorkspace(access.workspaceId, async (trx) => {
      await audit(trx, access, { action: "draft.discarded", subject: "never" });
      throw new Error("Out of disk");
    });
    await expect(doomed).rejects.toThrow("Out of disk");
    expect(await entries(workspace, "subject=never")).toEqual([]);
  });

  test("are both dropped when the entry cannot be written", async () => {
    const { id, email } = await addUser({ password });
    const reply = await signIn(email);
    const rename = (from, to) =>
      db().schema.alterTable(from).renameTo(to).execute();
    await rename("audit", "away");
    onTestFinished(() => rename("away", "audit"));

    const headers = {
      "content-type": "application/json",
      cookie: reply.headers.getSetCookie()[0].split(";")[0],
      origin: settings().origin,
    };
    const stored = () =>
      db()
        .selectFrom("session")
        .innerJoin("account", "account.userId", "session.userId")
        .select(["token", "password"])
        .where("session.userId", "=", id)
        .execute();
    const before = await stored();
    expect(before).toHaveLength(1);

    for (const [method, path, body] of [
      ["POST", "/session", { email, password }],
      ["PUT", "/me/password", { currentPassword: password, newPassword }],
      ["DELETE", "/session"],
    ]) {
      const response = await send(path, {
        method,
        headers,
        body: JSON.stringify(body),
      });
      expect(response.status).toBe(500);
      expect(response.headers.getSetCookie()).toEqual([]);
      expect(await stored()).toEqual(before);
    }
  });
});

test.each([
  "update audit set actor = 'someone@example.com'",
  "delete from audit",
  ON_POSTGRES
    ? "truncate audit"
    : "insert or replace into audit select * from audit",
])("the database refuses to %s", (statement) =>
  expect(sql.raw(statement).execute(db())).rejects.toThrow("append-only"),
);

test("a connection's entries hold none of its secrets", async () => {
  const secrets = {
    secretAccessKey: "first-secret",
    sessionToken: "session-secret",
  };
  const settings = {
    endpoint: "http://127.0.0.1:1",
    region: "auto",
    accessKeyId: "key",
    ...secrets,
  };
  await succeeds(
    workspace.post("/connections", { name: "ceph", provider: "s3", settings }),
  );
  await succeeds(
    workspace.patch("/connections/ceph", {
      settings: { secretAccessKey: "second-secret" },
    }),
  );
  const { token } = await succeeds(
    admin.api.post("/tokens", { name: "Deploy" }),
  );

  expect(await actions(workspace, "subject=ceph")).toEqual([
    "connection.rotated",
    "connection.created",
  ]);
  const { text } = await workspace.get("/audit/export");
  expect(text).not.toContain("-secret");
  expect(text).not.toContain(token);
});

test("a change reads as a sentence, and leads to the change", async () => {
  const { name } = await addResource(workspace, { spec: {} });
  const [applied] = await entries(workspace, `subject=${name}`);
  expect(applied).toMatchObject({
    actor: admin.email,
    summary: `applied a change to \`${name}\``,
  });
  await succeeds(workspace.get(`/changes/${applied.details.change}`));
});

describe("filters", async () => {
  const { api } = await logWith(
    [
      ["01T00:00:00.000", "a@example.com", "change.requested", "one"],
      ["01T23:59:59.999", "b@example.com", "change.applied", "one"],
      ["02T00:00:00.000", "a@example.com", "connection.created", "two"],
      ["02T00:00:00.000", "a@example.com", "change.failed", "two"],
    ].map(([time, actor, action, subject], n) => ({
      createdAt: `2020-01-${time}Z`,
      actor,
      action,
      subject,
      details: JSON.stringify({ n }),
    })),
  );

  test.each([
    ["action=change", [3, 1, 0]],
    ["action=change.applied", [1]],
    ["actor=A@example.com", [3, 2, 0]],
    ["actor=a@example.com&action=change", [3, 0]],
    ["subject=two", [3, 2]],
    ["subject=t%25", []],
    ["to=2020-01-01", [1, 0]],
    ["from=2020-01-02&to=2020-01-02", [3, 2]],
    ["to=2020-01-01T02:00:00%2B02:00", [0]],
    ["action=change&from=2020-01-01T12:00:00Z&to=9999-12-31", [3, 1]],
  ])("%s is paged newest first", async (query, expected) => {
    const found = [];
    for (let cursor = ""; cursor !== undefined;) {
      const { items, next } = await succeeds(
        api.get(`/audit?${query}&limit=1${cursor}`),
      );
      found.push(...items.map(({ details }) => details.n));
      cursor = next ? `&cursor=${next}` : undefined;
    }
    expect(found).toEqual(expected);
  });

  test.each([
    "action=chang",
    "from=2020-02-30",
    "to=yesterday",
    "actor=a%00",
    "cursor=abc",
  ])("%s is refused by name", async (query) => {
    const { detail } = await fails(api.get(`/audit?${query}`), 400);
    expect(detail).toContain(`"${query.split("=")[0]}"`);
  });
});

describe("an export", () => {
  test("has every matching entry once, however many pages that takes", async () => {
    const subjects = Array.from({ length: 1200 }, (_, n) => `r${n}`);
    const { api, download } = await logWith(
      subjects.map((subject) => ({ subject })),
    );
    const json = await succeeds(api.get("/audit/export?action=drift"));
    const csv = await (await download("action=drift&format=csv")).text();
    const { data } = Papa.parse(csv, { header: true, skipEmptyLines: true });

    subjects.reverse();
    expect(json.map(({ subject }) => subject)).toEqual(subjects);
    expect(data.map(({ subject }) => subject)).toEqual(subjects);
    expect(await succeeds(api.get("/audit/export?subject=none"))).toEqual([]);
  });

  test("keeps users' text as text in CSV", async () => {
    const details = JSON.stringify({ note: 'é, "quoted"\nand more' });
    const { download } = await logWith([
      { actor: "+x@example.com", subject: "=1+1", details },
    ]);
    const response = await download("action=drift&format=csv");
    expect(response.headers.get("content-disposition")).toMatch(
      /^attachment; .*\.csv"$/,
    );
    const { data } = Papa.parse(await response.text(), {
      header: true,
      skipEmptyLines: true,
    });
    expect(data).toMatchObject([
      { actor: "'+x@example.com", subject: "'=1+1", details },
    ]);
  });
});

test("only owners read a workspace's log, and only administrators the instance's", async () => {
  const editor = await addMember(workspace, "editor");
  const owner = await addMember(workspace, "owner");
  for (const path of ["/audit", "/audit/export"]) {
    await fails(editor.workspace.get(path), 403);
    await succeeds(owner.workspace.get(path));
    await fails(owner.api.get(path), 403);
  }
});

test("the first set-up is recorded once", async () => {
  const fresh = await newInstance();
  onTestFinished(fresh.remove);
  const token = "t".repeat(32);
  const first = {
    FORMWORK_ADMIN_EMAIL: "ops@example.com",
    FORMWORK_ADMIN_TOKEN: token,
  };
  await fresh.start(first);
  await fresh.start(first);
  expect(await entries(withToken(token), "action=instance")).toMatchObject([
    { actor: "ops@example.com", action: "instance.set-up" },
  ]);
});
