import { sql } from "kysely";
import { afterAll, expect, test } from "vitest";
import { db } from "@/lib/server/db/database";
import { startFakeNine } from "../fakes/nine";
import {
  addMember,
  addResource,
  fails,
  pointers,
  startFormwork,
  succeeds,
} from "./harness";

const { admin, workspace } = await startFormwork();
const nine = await startFakeNine({ readsUntilReady: Infinity });
afterAll(nine.close);
const { settings } = nine;
await succeeds(
  workspace.post("/connections", { name: "nine", provider: "nine", settings }),
);

const at = { location: "nine-cz42" };
const add = (kind, request) =>
  addResource(workspace, { kind, connection: "nine", ...request });

test("a new token address needs the secret again, and either sign-in works", async () => {
  const moved = workspace.patch("/connections/nine", {
    settings: { tokenUrl: `${nine.url}/other` },
  });
  expect(pointers(await fails(moved, 422))).toEqual(["/settings/clientSecret"]);

  const { clientId, clientSecret, ...rest } = settings;
  const attempt = (more) =>
    workspace.post("/connection-test", {
      provider: "nine",
      settings: { ...rest, ...more },
    });
  expect(await succeeds(attempt({ token: nine.staticToken }))).toMatchObject({
    ok: true,
  });
  expect(pointers(await fails(attempt({ clientId }), 422))).toEqual([
    "/settings/clientSecret",
  ]);
  expect(pointers(await fails(attempt({ clientSecret }), 422))).toEqual([
    "/settings/clientId",
  ]);
});

test("Nine's defaults are no drift, and an edit that meets a 409 is merged again", async () => {
  const lifecyclePolicies = [{ prefix: "tmp/", expireAfterDays: 7 }];
  const bucket = await add("nine-bucket", {
    spec: { ...at, lifecyclePolicies, cors: { origins: ["https://a.test"] } },
  });
  expect((await succeeds(bucket.post("/drift"))).state).toBe("none");

  nine.before({ method: "PATCH" }, () =>
    nine.edit("buckets", bucket.name, {
      cors: { origins: ["https://a.test", "https://theirs.test"] },
      future: 1,
    }),
  );
  const { spec } = await succeeds(
    bucket.patch("", {
      cors: { origins: ["https://a.test", "https://mine.test"] },
    }),
  );

  const patches = nine.requests.filter(
    ({ method, name }) => method === "PATCH" && name === bucket.name,
  );
  expect(patches.map(({ status }) => status)).toEqual([409, 200]);
  const stored = nine.forProvider("buckets", bucket.name);
  expect(stored.cors.origins.toSorted()).toEqual([
    "https://a.test",
    "https://mine.test",
    "https://theirs.test",
  ]);
  expect(spec).toMatchObject({
    future: 1,
    cors: { origins: stored.cors.origins },
  });
});

test("a location that takes no new buckets is an error on that field", async () => {
  const request = { name: "closed", kind: "nine-bucket", connection: "nine" };
  const refusal = await workspace.post("/resources", {
    ...request,
    spec: { location: "nine-cz41" },
  });
  expect(pointers(refusal.body), refusal.text).toEqual(["/location"]);
  expect(
    pointers(
      await fails(workspace.post("/resources", { ...request, spec: {} }), 422),
    ),
  ).toEqual(["/location"]);
});

test("nctl's flags give a patch that keeps the policy for all objects, or name the flag at fault", async () => {
  const everything = { expireAfterDays: 90, isLive: true };
  nine.add("buckets", "old", { ...at, lifecyclePolicies: [everything] });
  const bucket = await add("nine-bucket", { adopt: "old" });
  const { spec } = await succeeds(bucket.get());
  const nctl = (flags, given = spec) =>
    admin.api.post("/forms/nine-bucket/nctl", { spec: given, flags });

  const { patch } = await succeeds(
    nctl({ "lifecycle-policy": "prefix=tmp/;expire-after-days=7;is-live=t" }),
  );
  await fails(bucket.patch("", patch), 409, "confirmation-required");
  await succeeds(bucket.patch(`?confirm=${bucket.name}`, patch));
  expect(nine.forProvider("buckets", "old").lifecyclePolicies).toEqual([
    everything,
    { prefix: "tmp/", expireAfterDays: 7, isLive: true },
  ]);

  expect(
    pointers(await fails(nctl({ "delete-cors": ["max-age"] }), 422)),
  ).toEqual(["/flags/delete-cors"]);
  expect(
    (await fails(nctl({ colour: "red" }), 422)).errors[0].message,
  ).toContain("delete-cors");
  expect(
    pointers(await fails(nctl({}, { cors: { origins: 1 } }), 422)),
  ).toEqual(["/cors/origins"]);
});

test("a user's keys are revealed and reset on request, audited, and stored nowhere", async () => {
  const user = await add("nine-bucket-user", { spec: at });
  await fails(user.post("/credentials/reveal"), 409);
  nine.settle();
  const first = await succeeds(user.post("/credentials/reveal"));
  expect(first.secretAccessKey).toBe(
    nine.secret(`bucketuser-${user.name}`).s3_secret_key,
  );

  await fails(user.patch("", { resetCredentials: true }), 422);
  await fails(user.post("/credentials/reset"), 409, "confirmation-required");
  nine.fail({ method: "PATCH" }, { type: "reset", afterWriting: true });
  await succeeds(user.post(`/credentials/reset?confirm=${user.name}`));
  expect(await succeeds(user.post("/credentials/reveal"))).toEqual({
    ...first,
    resetting: true,
  });
  expect((await succeeds(user.post("/drift"))).state).toBe("none");

  nine.settle();
  const second = await succeeds(user.post("/credentials/reveal"));
  expect(second.accessKeyId).not.toBe(first.accessKeyId);
  expect(second.resetting).toBe(false);

  const { items } = await succeeds(workspace.get("/audit"));
  expect(
    items
      .map(({ action }) => action)
      .filter((action) => action.startsWith("credentials.")),
  ).toEqual([
    "credentials.revealed",
    "credentials.revealed",
    "credentials.reset",
    "credentials.revealed",
  ]);
  for (const { name } of await db().introspection.getTables()) {
    const { rows } = await sql`select * from ${sql.table(name)}`.execute(db());
    for (const { accessKeyId, secretAccessKey } of [first, second]) {
      expect(JSON.stringify(rows), name).not.toMatch(
        new RegExp(`${accessKeyId}|${secretAccessKey}`),
      );
    }
  }

  await succeeds(user.delete(`?destroy=true&confirm=${user.name}`));
  nine.settle();
  expect(nine.object("bucketusers", user.name)).toBeUndefined();
});

test("under an approval rule an editor may reveal keys, but only an owner may reset them", async () => {
  const user = await add("nine-bucket-user", { spec: at });
  nine.settle();
  await succeeds(user.put("/approval-rule", { approvals: 1, scope: "all" }));
  const editor = await addMember(workspace, "editor", { editAll: true });
  const theirs = editor.workspace.at(`/resources/${user.name}/credentials`);

  expect(await succeeds(theirs.get())).toEqual({
    mayReveal: true,
    locked: expect.stringContaining("only an owner"),
  });
  await succeeds(theirs.post("/reveal"));
  await fails(theirs.post(`/reset?confirm=${user.name}`), 403);
  expect(
    nine.forProvider("bucketusers", user.name).resetCredentials,
  ).toBeUndefined();
  await succeeds(user.post(`/credentials/reset?confirm=${user.name}`));
});

test("an adopted user whose keys are in no Secret says so", async () => {
  nine.add("bucketusers", "bare", at);
  const user = await add("nine-bucket-user", { adopt: "bare" });
  expect((await user.post("/credentials/reveal")).body.detail).toContain(
    "writeConnectionSecretToRef",
  );
});
