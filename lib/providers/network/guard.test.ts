import { isIP } from "node:net";
import { describe, expect, it } from "vitest";
import {
  guardedLookup,
  hostOf,
  leavesPublicInternet,
  permittedAddresses,
} from "./guard";

// Nothing here opens a socket or asks a real resolver.
const answering =
  (...addresses) =>
  async () =>
    addresses.map((address) => ({ address, family: isIP(address) }));

const unknownName = async () => {
  throw Object.assign(new Error("not found"), { code: "ENOTFOUND" });
};

const lookUp = (guard, options = { all: true }) =>
  new Promise((resolve, reject) => {
    guardedLookup(guard)("s3.example.test", options, (error, ...found) =>
      error ? reject(error) : resolve(found),
    );
  });

const forbidden = { reason: "forbidden-address" };

describe("the look-up that sockets use", () => {
  it("hands over the addresses that it judged", async () => {
    const guard = { allowPrivate: false, resolve: answering("52.216.0.1") };
    expect(await lookUp(guard)).toEqual([
      [{ address: "52.216.0.1", family: 4 }],
    ]);
    expect(await lookUp(guard, {})).toEqual(["52.216.0.1", 4]);
  });

  it("lets only an administrator's connection reach a private address", async () => {
    const resolve = answering("10.0.0.7");
    const error = await lookUp({ allowPrivate: false, resolve }).catch(
      (error) => error,
    );
    expect(error).toMatchObject(forbidden);
    expect(error.message).toContain("instance administrator");
    expect(error.message).not.toContain("10.0.0.7");
    expect(await lookUp({ allowPrivate: true, resolve }, {})).toEqual([
      "10.0.0.7",
      4,
    ]);
  });

  it("refuses a name with one link-local address among public ones, even for an administrator", async () => {
    const resolve = answering("52.216.0.1", "169.254.169.254");
    await expect(lookUp({ allowPrivate: true, resolve })).rejects.toMatchObject(
      forbidden,
    );
  });

  it("notices a name that turns private after it was accepted", async () => {
    const answers = ["52.216.0.1", "127.0.0.1"];
    const resolve = () => answering(answers.shift())();
    const guard = { allowPrivate: false, resolve };
    await lookUp(guard);
    await expect(lookUp(guard)).rejects.toMatchObject(forbidden);
  });

  it("passes on a failure to resolve", async () => {
    await expect(
      lookUp({ allowPrivate: true, resolve: unknownName }),
    ).rejects.toMatchObject({ code: "ENOTFOUND" });
  });
});

it.each([
  "http://169.254.169.254",
  "http://2852039166",
  "http://0xa9.0xfe.0xa9.0xfe",
  "http://0251.0376.0251.0376.",
  "http://[::ffff:169.254.169.254]",
  "http://0",
])("refuses the address written as %s", async (endpoint) => {
  const guard = { allowPrivate: true, resolve: unknownName };
  await expect(
    permittedAddresses(hostOf(new URL(endpoint)), guard),
  ).rejects.toMatchObject(forbidden);
});

it.each([
  ["https://s3.example.test", answering("52.216.0.1"), false],
  ["https://s3.example.test", answering("52.216.0.1", "10.0.0.1"), true],
  ["https://s3.example.test", answering("169.254.0.1"), true],
  ["https://s3.example.test", unknownName, false],
  ["http://[::1]:9000", unknownName, true],
])("knows whether %s needs an administrator (%#)", async (url, resolve, is) => {
  expect(await leavesPublicInternet(new URL(url), resolve)).toBe(is);
});
