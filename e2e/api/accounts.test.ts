import { describe, expect, test } from "vitest";
import { routes } from "@/lib/server/api/routes";
import {
  addResource,
  addUser,
  addWorkspace,
  browserAfter,
  client,
  fails,
  pointers,
  skipTime,
  startFormwork,
  succeeds,
  withToken,
} from "./harness";

const { instance, admin, workspace } = await startFormwork();
const password = "correct horse battery";
const DAY = 24 * 60 * 60_000;

const signIn = (email: string, guess = password) =>
  client().post("/session", { email, password: guess });

describe("signing in", async () => {
  const { email } = await addUser({ password });

  test("sets a cookie that scripts and other sites cannot use", async () => {
    const reply = await signIn(email.toUpperCase());
    expect(reply.headers.get("set-cookie")).toMatch(/HttpOnly; SameSite=Lax/);
    expect((await succeeds(browserAfter(reply).get("/me"))).email).toBe(email);
  });

  test("does not tell a wrong password from an unknown address", async () => {
    expect(await fails(signIn(email, "wrong"), 401)).toEqual(
      await fails(signIn("nobody@example.com"), 401),
    );
  });

  test("lasts until signing out, which is safe to repeat", async () => {
    const browser = browserAfter(await signIn(email));
    await succeeds(browser.delete("/session"));
    await fails(browser.get("/me"), 401);
    await succeeds(browser.delete("/session"));
    await succeeds(client().delete("/session"));
  });

  test("lapses after two weeks", async () => {
    const browser = browserAfter(await signIn(email));
    skipTime(15 * DAY);
    await fails(browser.get("/me"), 401);
  });

  test("allows ten guesses, even in parallel, and more after a pause", async () => {
    const { email } = await addUser({ password });
    const guesses = Array.from({ length: 13 }, (_, i) =>
      signIn(i % 2 ? email : email.toUpperCase(), `guess ${i}`),
    );
    const statuses = (await Promise.all(guesses)).map(({ status }) => status);
    expect(statuses.sort()).toEqual([...Array(10).fill(401), 429, 429, 429]);

    const refused = await signIn(email);
    expect(refused.status).toBe(429);
    skipTime((Number(refused.headers.get("retry-after")) + 1) * 1000);
    await succeeds(signIn(email));
  });
});

describe("a write with a cookie", async () => {
  const user = await addUser({ password });
  const reply = await signIn(user.email);
  const cookie = reply.headers.getSetCookie()[0].split(";")[0];
  const write = (headers = {}) =>
    client({ cookie, ...headers }).post("/tokens", { name: "Test" });

  test.each(["https://other.example.com", "http://127.0.0.1:1", "null", ""])(
    "is refused from the origin %j",
    (origin) => fails(write({ origin, host: "127.0.0.1:3000" }), 403),
  );

  test("is refused without an origin, although a read is not", async () => {
    await fails(write(), 403);
    await succeeds(client({ cookie }).get("/me"));
  });

  test.each(["localhost:3000", "127.0.0.1:3000"])("works at %s", (host) =>
    succeeds(write({ host, origin: `http://${host}` })),
  );

  test("cannot skip the check by adding a made-up token", async () => {
    const origin = "https://other.example.com";
    await fails(write({ origin, authorization: "Bearer guess" }), 401);
    await fails(write({ origin, authorization: "Basic Z3Vlc3M=" }), 403);
  });

  test("cannot be prepared by another site signing the browser in", async () => {
    const elsewhere = client({ origin: "https://other.example.com" });
    await fails(
      elsewhere.post("/session", { email: user.email, password }),
      403,
    );
  });
});

test("changing the password needs the old one, and ends other sessions", async () => {
  const { email, api } = await addUser({ password });
  const here = browserAfter(await signIn(email));
  const elsewhere = browserAfter(await signIn(email));
  const newPassword = "a different long password";
  const change = (currentPassword: string) =>
    here.put("/me/password", { currentPassword, newPassword });

  expect(pointers(await fails(change("wrong"), 422))).toEqual([
    "/currentPassword",
  ]);
  await succeeds(elsewhere.get("/me"));

  await succeeds(browserAfter(await change(password)).get("/me"));
  await fails(elsewhere.get("/me"), 401);
  await fails(signIn(email), 401);
  await succeeds(signIn(email, newPassword));
  await succeeds(api.get("/me"));
});

describe("an API token", () => {
  const create = (more = {}) =>
    succeeds(admin.api.post("/tokens", { name: "Deploy", ...more }));

  test("is shown once, and works until it is revoked", async () => {
    const { id, token } = await create();
    await succeeds(withToken(token).get("/me"));

    const list = await admin.api.get("/tokens");
    expect(list.body.items.at(-1)).toMatchObject({
      id,
      usedAt: expect.any(String),
    });
    expect(list.text + (await instance.storedText())).not.toContain(token);

    await succeeds(admin.api.delete(`/tokens/${id}`));
    const refused = await withToken(token).get("/me");
    expect(refused.status).toBe(401);
    expect(refused.headers.get("www-authenticate")).toBe("Bearer");
  });

  test("expires", async () => {
    const { token } = await create({ expiresInDays: 1 });
    await succeeds(withToken(token).get("/me"));
    skipTime(2 * DAY);
    await fails(withToken(token).get("/me"), 401);
  });

  test("is hidden from other users", async () => {
    const { id } = await create();
    const { api } = await addUser();
    expect((await api.get("/tokens")).text).not.toContain(id);
    await fails(api.delete(`/tokens/${id}`), 404);
  });

  test.each(["a\0b", "a\ud800b"])(
    "cannot have the name %j, which would not be stored",
    async (name) => {
      const problem = await fails(admin.api.post("/tokens", { name }), 422);
      expect(pointers(problem)).toEqual(["/name"]);
    },
  );
});

describe("a workspace", () => {
  test("starts monitored, with a local connection and its provider's region", async () => {
    const request = { name: "cloud", provider: "s3" };
    const created = await admin.api.post("/workspaces", request);
    expect(created.status).toBe(201);
    expect(created.body).toMatchObject({
      monitoring: true,
      region: "us-east-1",
    });

    const cloud = admin.api.at("/workspaces/cloud");
    await succeeds(cloud.get("/connections/local"));
    expect((await succeeds(cloud.get("/resources"))).items).toEqual([]);
    await succeeds(cloud.patch("", { monitoring: false }));
    expect((await succeeds(cloud.get())).monitoring).toBe(false);
    await fails(admin.api.post("/workspaces", request), 409, "already-exists");
  });

  test.each([
    ["/name", { name: "ab" }],
    ["/name", { name: "../other" }],
    ["/name", { name: "a".repeat(33) }],
    ["/provider", { provider: "constructor" }],
    ["/region", { region: 1 }],
    ["/monitoring", { monitoring: null }],
  ])("is refused at %s for %j", async (pointer, fault) => {
    const request = { name: "fine", provider: "local", ...fault };
    const problem = await fails(admin.api.post("/workspaces", request), 422);
    expect(pointers(problem)).toEqual([pointer]);
  });
});

describe("an outsider", async () => {
  const resource = await addResource(workspace, { spec: {} });
  const outsider = await addUser({ administrator: true });
  const guarded = routes.filter(({ audience }) => audience !== "anyone");

  test.each(guarded)("is kept out of $method $path", async (route) => {
    const path = route.path
      .replace("{workspace}", "team")
      .replace(/{\w+}/g, resource.name);
    const method = route.method.toLowerCase();
    await fails(client()[method](path), 401);
    if (!route.path.includes("{workspace}")) return;

    const { detail } = await fails(outsider.api[method](path), 404);
    expect(detail).toBe('There is no workspace named "team".');
  });

  test("cannot reach a change or a draft through their own workspace", async () => {
    const own = await addWorkspace(outsider.api, "own");
    const twin = await addResource(own, { name: resource.name, spec: {} });
    const { status } = await succeeds(resource.get());
    const draft = await succeeds(resource.get("/draft"));

    await fails(own.get(`/changes/${status.change}`), 404);
    const request = { draft: draft.id, after: 0, edits: [] };
    await fails(twin.post("/draft/edits", request), 404);
    const { items } = await succeeds(outsider.api.get("/workspaces"));
    expect(items).toMatchObject([{ name: "own" }]);
  });
});
