import { describe, expect, it } from "vitest";
import { largeFileStorage } from "@/e2e/large-spec";
import { consequences } from "./consequences";

const entry = (target, permission, name = "e") => ({
  name,
  target,
  permission,
});
const share = (name, ...acl) => ({ name, path: `/${name}`, acl });
const between = (before, after, context = {}) =>
  consequences({ shares: before }, { shares: after }, context);
const messages = (...versions) => between(...versions).map((c) => c.message);

describe("removing shares", () => {
  it("destroys each one's directory", () => {
    expect(between([share("a"), share("b"), share("c")], [share("b")])).toEqual(
      ["a", "c"].map((name) => ({
        effect: "destroys",
        path: ["shares"],
        message: `Removing the share \`${name}\` deletes its directory \`/${name}\` and everything in it.`,
      })),
    );
    expect(between(largeFileStorage(255, 1).shares)).toHaveLength(255);
  });

  it("counts even if another share takes the name", () => {
    const moved = { ...share("a"), path: "/b" };
    expect(between([share("a")], [moved])).toMatchObject([
      { effect: "destroys" },
    ]);
  });

  it("from local files says when the loss happens", () => {
    expect(between([share("a")], [], { live: false })).toMatchObject([
      { effect: "destroys", message: expect.stringContaining("once these") },
    ]);
  });
});

describe("access", () => {
  const one = (...acl) => [share("a", ...acl)];
  const reader = entry("10.0.0.1", "ro");
  const writer = entry("10.0.0.1", "rw");

  it("widens with a new entry, a new target or a wider permission", () => {
    expect(between([], one(reader))).toEqual([
      {
        effect: "widens",
        path: ["shares", 0, "acl"],
        message: "Lets `10.0.0.1` read `/a`.",
      },
    ]);
    expect(messages(one(reader), one(writer))).toEqual([
      "Lets `10.0.0.1` write to `/a`.",
    ]);
    expect(messages(one(reader), one(entry("*", "ro")))).toEqual([
      "Lets every client read `/a`.",
    ]);
  });

  it("does not widen by narrowing, removing, renaming or half-typing", () => {
    for (const after of [
      one(reader),
      one(),
      one({ ...writer, name: "renamed" }),
      one(writer, entry("10.0.", "rw")),
    ]) {
      expect(between(one(writer), after)).toEqual([]);
    }
  });

  it("takes few lines for a huge change, with * first and by itself", () => {
    const { shares } = largeFileStorage(255, 50);
    shares[200].acl[1] = entry("*", "rw");
    expect(messages([], shares)).toEqual([
      "Lets every client write to `/data/share-200`.",
      "Lets `10.0.0.0/24`, `10.0.5.0/24`, `10.0.10.0/24` and 2,547 more clients write to one or more of `/data/share-0`, `/data/share-1`, `/data/share-2` and 252 more shares.",
      expect.stringContaining("10,196 more clients read"),
    ]);
  });

  it("given to one client on many shares is one line", () => {
    const shares = [..."abcd"].map((name) => share(name, reader));
    expect(messages([], shares)).toEqual([
      "Lets `10.0.0.1` read `/a`, `/b`, `/c` and 1 more share.",
    ]);
  });
});

it("gives notice of stopping the service, once", () => {
  const [started, stopped] = ["started", "stopped"].map((status) => ({
    configured_status: status,
  }));
  expect(consequences(started, stopped, {})).toMatchObject([
    { effect: "notice", path: ["configured_status"] },
  ]);
  expect(consequences(stopped, stopped, {})).toEqual([]);
  expect(consequences(stopped, started, {})).toEqual([]);
});
