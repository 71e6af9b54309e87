import { inspect } from "node:util";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { startFakeS3 } from "@/e2e/fakes/s3";
import { createS3 } from ".";

const environment = { folder: "", allowPrivate: true };

/** Knows only names under `.test`, which are all loopback. */
const resolve = vi.fn(async (hostname) => {
  if (hostname.endsWith(".test")) return [{ address: "127.0.0.1", family: 4 }];
  throw Object.assign(new Error("not found"), { code: "ENOTFOUND" });
});
const s3 = createS3({ resolve });

async function start(options = {}) {
  const fake = await startFakeS3(options);
  onTestFinished(() => fake.close());
  const connect = (changes = {}) =>
    s3.connect({ ...fake.settings, ...changes }, environment);
  return { fake, connect };
}

const failure = (reason, words) => ({
  reason,
  message: expect.stringContaining(words),
});

afterEach(() => {
  vi.unstubAllEnvs();
  resolve.mockClear();
});

describe("testing a connection", () => {
  it("says how many buckets the key sees, and prints no warning", async () => {
    const warnings = vi.spyOn(process, "emitWarning");
    const { fake, connect } = await start({ pageSize: 1 });
    fake.addBucket("media");
    expect(await connect().test()).toContain("can see 1 bucket.");
    fake.addBucket("logs");
    expect(await connect().test()).toContain("more than 1 bucket.");
    expect(warnings).not.toHaveBeenCalled();
  });

  it("accepts a key that may not list buckets, with a remark", async () => {
    const { connect } = await start({ deniesListing: true });
    expect(await connect().test()).toContain("may not list buckets");
  });

  it.each([
    [
      {},
      { accessKeyId: "UNKNOWN" },
      "credentials",
      "does not know this access key",
    ],
    [
      {},
      { secretAccessKey: "wrong" },
      "credentials",
      "secret access key does not match",
    ],
    [{}, { sessionToken: "stray" }, "credentials", "session token"],
    [{ clockOffset: 3_600_000 }, {}, "clock", "minutes behind"],
    [{ clockOffset: -3_600_000 }, {}, "clock", "minutes ahead of"],
    [
      { region: "eu-west-1" },
      { region: "us-east-1" },
      "host",
      "region `eu-west-1`",
    ],
    [{}, { endpoint: "https://typo.invalid" }, "host", "not found in DNS"],
  ])(
    "diagnoses a server %j with settings %j",
    async (options, changes, reason, words) => {
      const { connect } = await start(options);
      await expect(connect(changes).test()).rejects.toMatchObject(
        failure(reason, words),
      );
    },
  );

  it.each([
    [{ type: "garbage" }, "host", "not as S3 does"],
    [{ type: "garbage", status: 403 }, "host", "not as S3 does"],
    [{ type: "garbage", body: "" }, "host", "not as S3 does"],
    [
      { type: "error", status: 404, code: "NoSuchBucket" },
      "host",
      "without a bucket",
    ],
    [
      { type: "error", status: 400, code: "ExpiredToken" },
      "credentials",
      "expired",
    ],
    [
      {
        type: "error",
        status: 302,
        headers: { location: "https://login.test/x" },
      },
      "host",
      "redirects to `https://login.test`",
    ],
  ])("diagnoses the answer %j", async (fault, reason, words) => {
    const { fake, connect } = await start();
    fake.fail({}, fault);
    await expect(connect().test()).rejects.toMatchObject(
      failure(reason, words),
    );
    expect(resolve).not.toHaveBeenCalled();
  });

  it("does not take a denial from a wrong clock for a working key", async () => {
    const { fake, connect } = await start({ clockOffset: 3_600_000 });
    fake.fail({}, { type: "error", status: 403 });
    await expect(connect().test()).rejects.toMatchObject({ reason: "clock" });
  });

  it("says when nothing listens on the port", async () => {
    const fake = await startFakeS3();
    await fake.close();
    await expect(
      s3.connect(fake.settings, environment).test(),
    ).rejects.toMatchObject(failure("host", "refused the connection"));
  });

  it("gives up on a server that does not answer", async () => {
    const { fake } = await start();
    fake.hold({});
    await expect(
      createS3({ answerTimeout: 50 })
        .connect(fake.settings, environment)
        .test(),
    ).rejects.toMatchObject(failure("unavailable", "in time"));
  });

  it("keeps secrets out of an error, even if the server repeats them", async () => {
    const { fake, connect } = await start({ sessionToken: "token-0001" });
    const { secretAccessKey, sessionToken } = fake.settings;
    const message = `Bad ${secretAccessKey} and ${sessionToken}`;
    fake.fail({}, { type: "error", status: 400, message });

    const error = await connect()
      .test()
      .catch((error) => error);
    expect(error.message).toContain("Bad (hidden) and (hidden)");
    const logged = inspect(error, { depth: 9 }) + JSON.stringify(error);
    expect(logged).not.toContain(secretAccessKey);
    expect(logged).not.toContain(sessionToken);
  });
});

describe("where requests go", () => {
  it("reaches loopback only with an administrator's leave", async () => {
    const { fake } = await start();
    const client = s3.connect(fake.settings, {
      folder: "",
      allowPrivate: false,
    });
    await expect(client.test()).rejects.toMatchObject({
      reason: "forbidden-address",
    });
    expect(fake.requests).toEqual([]);
    expect(await s3.needsAdministrator(fake.settings)).toBe(true);
    expect(
      await s3.needsAdministrator({ ...fake.settings, endpoint: undefined }),
    ).toBe(false);
  });

  it.each([
    [undefined, "s3.store.test"],
    [false, "media.s3.store.test"],
  ])("with forcePathStyle %j, asks %s", async (forcePathStyle, host) => {
    const { fake, connect } = await start();
    fake.addBucket("media", { versioning: "Enabled" });
    const endpoint = fake.settings.endpoint.replace(
      "127.0.0.1",
      "s3.store.test",
    );
    const driver = connect({ endpoint, forcePathStyle }).driver("bucket");
    expect(await driver.read("media")).toEqual({ versioning: "Enabled" });
    expect(resolve).toHaveBeenLastCalledWith(host);
  });

  it("takes nothing from AWS_* variables", async () => {
    const { fake, connect } = await start();
    for (const [name, value] of Object.entries({
      AWS_ACCESS_KEY_ID: "AMBIENT",
      AWS_SECRET_ACCESS_KEY: "ambient",
      AWS_SESSION_TOKEN: "ambient",
      AWS_PROFILE: "missing",
      AWS_REGION: "eu-west-3",
      AWS_ENDPOINT_URL: fake.settings.endpoint,
      AWS_ENDPOINT_URL_S3: fake.settings.endpoint,
      AWS_DEFAULTS_MODE: "invalid",
      AWS_USE_FIPS_ENDPOINT: "true",
      AWS_USE_DUALSTACK_ENDPOINT: "true",
      AWS_AUTH_SCHEME_PREFERENCE: "sigv4a",
      AWS_MAX_ATTEMPTS: "5",
    })) {
      vi.stubEnv(name, value);
    }
    expect(await connect().test()).toContain("0 buckets");

    // The resolver above answers for AWS, so nothing leaves this machine.
    const aws = connect({ endpoint: undefined, region: "eu-north-1" });
    await expect(aws.test()).rejects.toMatchObject({ reason: "host" });
    expect(resolve.mock.calls).toEqual([["s3.eu-north-1.amazonaws.com"]]);
  });

  it("applies AWS's naming rules only to AWS", async () => {
    const { connect } = await start();
    const refusal = (changes) =>
      connect(changes).driver("bucket").refuseName("My_Bucket");
    expect(refusal({})).toBeUndefined();
    expect(refusal({ endpoint: undefined })).toContain("lower-case");
  });
});
