import { inspect } from "node:util";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import * as z from "zod";
import { startFakeUpcloud, type FakeUpcloud } from "@/e2e/fakes/upcloud";
import { upcloudConnection } from "@/forms/connections/upcloud";
import type { JsonObject } from "@/lib/patch/json";
import { validate } from "@/lib/schema/validate";
import { upcloud } from ".";
import { baseUrlOf, createApi } from "./api";

let fake: FakeUpcloud;
beforeEach(async () => void (fake = await startFakeUpcloud()));
afterEach(() => fake.close());

const connect = (settings: JsonObject = fake.settings) =>
  upcloud.connect(settings, { folder: "", allowPrivate: true });
const api = (network = {}) =>
  createApi(fake.settings, { allowPrivate: true, ...network });

const call = { path: ["file-storage"], purpose: "do it" };
const failureOf = (promise: Promise<unknown>) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

describe("the connection", () => {
  const faultsIn = (settings: JsonObject) =>
    validate(upcloudConnection.settings, settings, {}).map(({ path }) =>
      path.join("."),
    );

  it("takes a token, or a user name with a password", () => {
    expect(faultsIn({ token: "ucat_1" })).toEqual([]);
    expect(faultsIn({ username: "ops", password: "a b:c" })).toEqual([]);
    expect(faultsIn({})).toEqual(["token"]);
    expect(faultsIn({ username: "ops" })).toEqual(["password"]);
    expect(faultsIn({ password: "p" })).toEqual(["token"]);
    expect(faultsIn({ token: "t", password: "p" })).toEqual(["token"]);
    expect(faultsIn({ token: "t", username: "ops", password: "p" })).toEqual([
      "token",
    ]);
  });

  it("signs in with either", async () => {
    const { username, password } = fake.addAccount("ops");
    const basic = connect({ baseUrl: fake.url, username, password });
    expect(await basic.test()).toBe("Signed in to UpCloud as `ops`.");
    expect(await connect().test()).toContain("`main-account`");
  });

  it.each(["", "/", "/1.3", "/1.3/"])(
    "works with an address that ends in '%s'",
    async (end) => {
      await connect({ ...fake.settings, baseUrl: fake.url + end }).test();
      expect(fake.requests.map(({ path }) => path)).toEqual(["/account"]);
    },
  );

  it("leads to UpCloud itself unless told otherwise, and keeps a proxy's prefix", () => {
    expect(baseUrlOf({}).href).toBe("https://api.upcloud.com/1.3");
    expect(baseUrlOf({ baseUrl: "https://proxy.example/up/" }).href).toBe(
      "https://proxy.example/up/1.3",
    );
  });

  it("needs an administrator for a loopback address", async () => {
    expect(await upcloud.needsAdministrator(fake.settings)).toBe(true);
    expect(await upcloud.needsAdministrator({ token: "t" })).toBe(false);
    const guarded = api({ allowPrivate: false }).send("POST", call);
    expect((await failureOf(guarded)).reason).toBe("forbidden-address");
    expect(fake.requests).toEqual([]);
  });

  it("offers the zones, and the private networks of one zone", async () => {
    const { uuid } = fake.addNetwork({ name: "app", address: "10.7.0.0/24" });
    fake.addNetwork({ name: "far", zone: "de-fra1" });
    const client = connect();
    expect(await client.options?.("zones", {})).toContainEqual({
      value: "fi-hel2",
      hint: "Helsinki #2",
    });
    expect(await client.options?.("networks", { zone: "fi-hel2" })).toEqual([
      { value: uuid, label: "app", hint: "10.7.0.0/24, fi-hel2" },
    ]);
    expect(await client.options?.("networks", {})).toHaveLength(2);
  });
});

describe("a failure", () => {
  it.each([
    [401, "credentials", "Create another"],
    [402, "refused", "Add funds"],
    [403, "denied", "grant the permission"],
    [404, "refused", "deleted or renamed"],
    [429, "unavailable", "Wait a minute"],
  ])("%i says what to do, in both formats", async (status, reason, advice) => {
    for (const path of [["file-storage"], ["permission"]]) {
      fake.fail({}, { type: "error", status, code: "WHY", message: "No way" });
      const error = await failureOf(api().send("POST", { ...call, path }));
      expect(error).toMatchObject({ reason, status, code: "WHY" });
      expect(error.details.unclear).toBe(false);
      expect(error.message).toContain("do it. UpCloud said: No way.");
      expect(error.message).toContain(advice);
    }
  });

  it("names the password when that is what was refused", async () => {
    const wrong = { baseUrl: fake.url, username: "ops", password: "wrong" };
    await expect(connect(wrong).test()).rejects.toThrow(
      "The user name or password was not accepted",
    );
  });

  it("passes on how long to wait", async () => {
    fake.fail({}, { type: "error", status: 429, retryAfter: 7 });
    expect((await failureOf(connect().test())).details.retryAfter).toBe(7000);
  });

  it("places each invalid parameter on its field", async () => {
    const params = [
      { name: "shares.1.acl.0.target", reason: "Bad address" },
      { name: "labels[2].key", reason: "Too short." },
    ];
    fake.fail({}, { type: "error", status: 400, params });
    expect((await failureOf(api().send("POST", call))).details.errors).toEqual([
      { path: ["shares", 1, "acl", 0, "target"], message: "Bad address." },
      { path: ["labels", 2, "key"], message: "Too short." },
    ]);
  });

  it.each([
    { type: "error", status: 500 },
    { type: "garbage", status: 502 },
    { type: "garbage" },
    { type: "reset" },
    { type: "hang" },
  ] as const)("leaves a write unclear, but not a read: %o", async (fault) => {
    fake.fail({ times: 2 }, fault);
    const client = api(fault.type === "hang" ? { answerTimeout: 50 } : {});
    const write = await failureOf(client.send("POST", call));
    const read = await failureOf(client.get(call, z.unknown()));
    expect([write.details.unclear, read.details.unclear]).toEqual([
      true,
      false,
    ]);
  });

  it("does not take a web server's 404 to mean that something is gone", async () => {
    fake.fail({}, { type: "garbage", status: 404 });
    await expect(api().find(call, z.unknown())).rejects.toThrow(
      "not as UpCloud's API does",
    );
    const missing = { ...call, path: ["file-storage", "none"] };
    expect(await api().find(missing, z.unknown())).toBeUndefined();
  });

  it("names what an answer lacks", async () => {
    fake.fail({}, { type: "garbage", body: '{"account":{}}' });
    await expect(connect().test()).rejects.toThrow(
      "`account.username` is missing or malformed",
    );
  });

  it("never repeats a credential", async () => {
    const { username, password, token } = fake.main;
    const basic = Buffer.from(`${username}:${password}`).toString("base64");
    for (const [credentials, secrets] of [
      [{ token }, [token]],
      [{ username, password }, [password, basic]],
    ] as const) {
      const message = `Saw ${secrets.join(" and ")}`;
      fake.fail({}, { type: "error", status: 403, message });
      const client = connect({ baseUrl: fake.url, ...credentials });
      const shown = inspect(await failureOf(client.test()), { depth: null });
      expect(shown).toContain("Saw (hidden)");
      for (const secret of secrets) expect(shown).not.toContain(secret);
    }
  });
});

describe("a name in a path", () => {
  it("stays one segment", async () => {
    await api().remove({ ...call, path: ["file-storage", "a/b?c#d %2e"] });
    expect(fake.requests[0]?.path).toBe("/file-storage/a%2Fb%3Fc%23d%20%252e");
  });

  it.each(["", ".", ".."])("cannot reach its parent as '%s'", async (name) => {
    const path = ["file-storage", "id", "shares", name];
    await expect(api().remove({ ...call, path })).rejects.toThrow(
      "cannot address",
    );
    expect(fake.requests).toEqual([]);
  });
});
