import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { largeFileStorage } from "@/e2e/large-spec";
import { expectedAccess, nestedShares, PROBES } from "@/e2e/nested-shares";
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
    const all = between(largeFileStorage(255, 1).shares);
    expect(all.filter((c) => c.effect === "destroys")).toHaveLength(255);
  });

  it("names the remaining shares whose files go too", () => {
    const kept = [share("a/in"), share("a2")];
    expect(messages([share("a"), ...kept], kept)).toEqual([
      expect.stringContaining("That includes the files of `/a/in`, which"),
    ]);
  });

  it("counts even if another share takes the name", () => {
    const moved = { ...share("a"), path: "/b" };
    expect(between([share("a")], [moved])).toMatchObject([
      { effect: "destroys" },
    ]);
  });

  it("destroys nothing where the provider keeps the data", () => {
    expect(between([share("a")], [], { keepsData: true })).toMatchObject([
      { effect: "notice", message: expect.stringContaining("stays on the") },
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

  it("narrows with a removed entry, a lesser permission or a smaller range", () => {
    expect(between(one(writer), one())).toMatchObject([
      { effect: "narrows", message: "Stops `10.0.0.1` from reaching `/a`." },
    ]);
    expect(messages(one(writer), one(reader))).toEqual([
      "Stops `10.0.0.1` from writing to `/a`.",
    ]);
    expect(messages(one(entry("10.0.0.0/8", "ro")), one(reader))).toEqual([
      "Stops part of `10.0.0.0/8` from reaching `/a`.",
    ]);
  });

  it("stays the same through renaming, half-typing, splitting and repeating", () => {
    const range = entry("10.0.0.0/24", "rw");
    for (const after of [
      one({ ...range, name: "renamed" }),
      one(range, entry("10.0.", "rw")),
      one(entry("10.0.0.0/25", "rw"), entry("10.0.0.128/25", "rw")),
      [...one(range), share("a/b", reader, writer)],
    ]) {
      expect(between(one(range), after)).toEqual([]);
    }
  });

  it("names the shares inside that a new parent opens up", () => {
    const child = share("a/b", reader);
    expect(messages([child], [child, share("a", writer)])).toEqual([
      "Lets `10.0.0.1` write to `/a` and `/a/b`.",
    ]);
  });

  it("is said to change exactly when it does", () => {
    const level = (shares, probe) =>
      ["none", "ro", "rw"].indexOf(expectedAccess(shares, ...probe));
    fc.assert(
      fc.property(nestedShares(), nestedShares(), (before, after) => {
        const effects = between(before, after).map(({ effect }) => effect);
        const moves = PROBES.map((p) => level(after, p) - level(before, p));
        expect(effects.includes("widens")).toBe(moves.some((m) => m > 0));
        expect(effects.includes("narrows")).toBe(moves.some((m) => m < 0));
      }),
    );
  });

  it("names every client of a full ACL", () => {
    const { shares } = largeFileStorage(1, 50);
    const text = messages([], shares).join();
    for (const { target } of shares[0].acl) expect(text).toContain(target);
  });

  it("takes few lines for a huge change, with * first and by itself", () => {
    const { shares } = largeFileStorage(255, 50);
    shares[200].acl[1] = entry("*", "rw");
    const lines = messages([], shares);
    expect(lines).toHaveLength(43);
    expect(lines[0]).toBe("Lets every client write to `/data/share-200`.");
    expect(lines[21]).toMatch(/^Lets 2,440 more clients write to one or more/);
  });

  it("given to one client on many shares is one line", () => {
    const shares = [..."abcdef"].map((name) => share(name, reader));
    expect(messages([], shares)).toEqual([
      "Lets `10.0.0.1` read `/a`, `/b`, `/c`, `/d`, `/e` and 1 more share.",
    ]);
  });

  it("widens when a stopped service starts", () => {
    const shares = one(reader);
    const stopped = { shares, configured_status: "stopped" };
    expect(consequences(stopped, { shares }, {})).toMatchObject([
      { effect: "widens" },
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

describe("on a running service", () => {
  const network = { name: "app", uuid: "1", ip_address: "10.0.0.2" };
  const before = { size_gib: 250, networks: [network] };
  const after = (changes, context = { live: true }) =>
    consequences(before, { ...before, ...changes }, context).map(
      ({ message }) => message,
    );

  it.each([
    [{ size_gib: 1000 }, "1,000 GiB, and can never shrink"],
    [{ networks: [] }, "`app` lose every share"],
    [{ networks: [{ ...network, uuid: "2" }] }, "`app` lose every share"],
    [{ networks: [{ ...network, ip_address: "10.0.0.3" }] }, "from `10.0.0.3`"],
  ])("%j is pointed out, where it has an effect", (changes, words) => {
    expect(after(changes)).toEqual([expect.stringContaining(words)]);
    expect(after(changes, { live: false })).toEqual([]);
    const lacks = ["size_gib", "networks"];
    expect(after(changes, { live: true, lacks })).toEqual([]);
  });

  it("renaming the network disturbs nobody", () => {
    expect(after({ networks: [{ ...network, name: "other" }] })).toEqual([]);
  });
});
