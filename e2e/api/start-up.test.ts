import { randomBytes } from "node:crypto";
import { readdir, stat } from "node:fs/promises";
import path from "node:path";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { GET as health } from "@/app/api/health/route";
import { setupToken } from "@/lib/server/auth/setup";
import {
  browserAfter,
  client,
  fails,
  newInstance,
  ON_POSTGRES,
  pointers,
  succeeds,
  withToken,
} from "./harness";

const account = { email: "ops@example.com", password: "correct horse battery" };
const token = "an API token of at least 32 characters";
const administrator = {
  FORMWORK_ADMIN_EMAIL: account.email,
  FORMWORK_ADMIN_TOKEN: token,
};
const newKey = () => randomBytes(32).toString("base64");

let instance: Awaited<ReturnType<typeof newInstance>>;
beforeEach(async () => {
  instance = await newInstance();
});
afterEach(() => instance.remove());

function setUp(more = {}, link = setupToken()) {
  const answers = { name: "team", provider: "local", ...account, ...more };
  return client().post(`/setup?token=${link}`, answers);
}

describe("the set-up link", () => {
  beforeEach(() => instance.start());

  test("creates an administrator and a workspace with samples, and signs in", async () => {
    const browser = browserAfter(await setUp({ samples: true }));

    expect(await succeeds(browser.get("/me"))).toMatchObject({
      email: account.email,
      administrator: true,
    });
    const { items } = await succeeds(browser.get("/workspaces/team/resources"));
    expect(items).toMatchObject([
      { kind: "file-storage", connection: "local", revision: 1 },
      { kind: "bucket", connection: "local", revision: 1 },
    ]);
  });

  test("works once, even for two people at the same moment", async () => {
    const replies = await Promise.all([
      setUp(),
      setUp({ name: "other", email: "other@example.com" }),
    ]);
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 403]);
    await fails(setUp({ name: "third" }), 403);
  });

  test("is not used up by a wrong link or wrong answers", async () => {
    await fails(setUp({}, "guess"), 403);
    const problem = await fails(setUp({ name: "A", password: "short" }), 422);
    expect(new Set(pointers(problem))).toEqual(new Set(["/name", "/password"]));
    await succeeds(setUp());
  });

  test("is the only way in, while health needs no login", async () => {
    await fails(client().post("/session", account), 401);
    await fails(client().post("/workspaces", { name: "team" }), 401);
    expect((await health()).status).toBe(200);
  });
});

describe("the FORMWORK_ADMIN_ settings", () => {
  test("create an administrator with a password and a token", async () => {
    await instance.start({
      ...administrator,
      FORMWORK_ADMIN_PASSWORD: account.password,
    });

    expect((await succeeds(withToken(token).get("/me"))).administrator).toBe(
      true,
    );
    await succeeds(client().post("/session", account));
    await fails(setUp(), 403);
    const stored = await instance.storedText();
    expect(stored).toContain(account.email);
    expect(stored).not.toContain(token);
    expect(stored).not.toContain(account.password);
  });

  test("take any text as the token, without the line break of its file", async () => {
    const text = `${token} – ключ`;
    await instance.start({
      ...administrator,
      FORMWORK_ADMIN_TOKEN: `${text}\n`,
    });
    await succeeds(withToken(Buffer.from(text).toString("latin1")).get("/me"));
  });

  test("are ignored once a user exists", async () => {
    await instance.start(administrator);
    await instance.start({ FORMWORK_ADMIN_TOKEN: `${token} too` });

    await succeeds(withToken(token).get("/me"));
    await fails(withToken(`${token} too`).get("/me"), 401);
  });
});

test.each([
  ["FORMWORK_ADMIN_EMAIL", undefined],
  ["FORMWORK_ADMIN_EMAIL", "ops"],
  ["FORMWORK_ADMIN_PASSWORD", "short"],
  ["FORMWORK_ADMIN_TOKEN", "short"],
  ["FORMWORK_SECRET_KEY", "c2hvcnQ="],
  ["FORMWORK_URL", "formwork.example.com"],
  ["FORMWORK_LOG_LEVEL", "loud"],
  ["DATABASE_URL", "mysql://127.0.0.1/formwork"],
])("starting with %s=%s is refused by name", async (name, value) => {
  const start = instance.start({ ...administrator, [name]: value });
  await expect(start).rejects.toMatchObject({
    name: "StartupError",
    message: expect.stringContaining(name),
  });
});

describe("the secret key", () => {
  test.skipIf(ON_POSTGRES)(
    "is generated for its owner alone, and keeps sessions over a restart",
    async () => {
      await instance.start();
      const browser = browserAfter(await setUp());
      await instance.start();

      await succeeds(browser.get("/workspaces/team/connections/local"));
      const { mode } = await stat(path.join(instance.dataDir, "secret.key"));
      expect(mode & 0o777).toBe(0o600);
    },
  );

  test("from the settings is never stored, and no other is accepted", async () => {
    const FORMWORK_SECRET_KEY = newKey();
    await instance.start({ FORMWORK_SECRET_KEY });
    expect(await readdir(instance.dataDir)).not.toContain("secret.key");
    expect(await instance.storedText()).not.toContain(FORMWORK_SECRET_KEY);

    await expect(
      instance.start({ FORMWORK_SECRET_KEY: newKey() }),
    ).rejects.toThrow("another secret key");
    await expect(
      instance.start({ FORMWORK_SECRET_KEY: undefined }),
    ).rejects.toThrow(
      ON_POSTGRES ? "set FORMWORK_SECRET_KEY too" : "another secret key",
    );
    await instance.start({ FORMWORK_SECRET_KEY });
  });
});

test("behind HTTPS, the cookie is secure and the public origin may write", async () => {
  await instance.start({ FORMWORK_URL: "https://formwork.example.com/" });
  const reply = await setUp();

  expect(reply.headers.get("set-cookie")).toMatch(/; Secure/);
  const proxied = browserAfter(reply).with({ host: "127.0.0.1:3000" });
  await succeeds(proxied.patch("/workspaces/team", { monitoring: false }));
});
