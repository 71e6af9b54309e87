import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { largeFileStorage } from "@/e2e/large-spec";
import {
  expectedAccess,
  nestedShares,
  PROBES,
  shareOf,
} from "@/e2e/nested-shares";
import { accessQuery } from "./effective";
import { cellOf, clientLabel, findClients, findShares } from "./matrix";
import { accessSimulation } from "./simulation";
import { shareTree } from "./tree";

const ask = (shares, client, path, more = {}) =>
  accessSimulation.run({ shares, ...more }, { client, path }, {});

describe("effective access", () => {
  it.each([
    [["rw 10.8.0.0/16"], ["ro *"], "10.8.3.4", "rw"],
    [["rw 10.8.0.7"], ["ro 10.8.0.0/24"], "10.8.0.7", "rw"],
    [["rw 10.8.0.7"], ["ro 10.8.0.0/24"], "10.8.0.9", "ro"],
    [["ro *"], ["rw 10.8.0.7"], "10.8.0.7", "rw"],
    [["ro 10.8.0.0/24"], [], "10.8.0.9", "ro"],
    [[], ["rw 10.8.0.7"], "10.8.0.9", "none"],
    [["rw 0.0.0.0/0"], [], "fd00::1", "none"],
    [["rw 10.8.0.0/16"], [], "::ffff:10.8.0.9", "rw"],
    [["rw 10.8.0.0/16"], [], "::10.8.0.9", "none"],
    [["ro FD00:0::/8"], [], "fd12::1", "ro"],
  ])("under %j and %j, %s gets %s", (outer, inner, client, permission) => {
    const shares = [shareOf("/m", ...outer), shareOf("/m/raw", ...inner)];
    expect(ask(shares, client, "/m/raw").permission).toBe(permission);
  });

  it.each([
    ["/media/any/file.txt", "rw"],
    ["//media/./x/", "rw"],
    ["/media2", "none"],
    ["/Media", "none"],
    ["/media/../etc", "none"],
    ["/", "none"],
  ])("goes by whole segments: %s is %s", (path, permission) => {
    const shares = [shareOf("/media/", "rw *")];
    expect(ask(shares, "10.0.0.1", path).permission).toBe(permission);
  });

  it("names the entry that grants it, and grants nothing while stopped", () => {
    const shares = [shareOf("/a", "ro *"), shareOf("/", "rw *", "rw 10.0.0.1")];
    expect(ask(shares, "10.0.0.1", "/a/x")).toMatchObject({
      share: "/a",
      grantedBy: { share: "/", name: "e1", pointer: "/shares/1/acl/1" },
    });
    const stopped = { configured_status: "stopped" };
    expect(ask(shares, "10.0.0.1", "/a", stopped).permission).toBe("none");
  });

  it("is the most permissive entry on the share or around it", () => {
    fc.assert(
      fc.property(nestedShares(), (shares) => {
        expect(PROBES.map((p) => ask(shares, ...p).permission)).toEqual(
          PROBES.map((p) => expectedAccess(shares, ...p)),
        );
      }),
    );
  });

  it.each(["", "*", "10.0.0.0/8", "10.1", "host"])(
    "does not take %j for a client",
    (client) => {
      const { error } = accessQuery.safeParse({ client, path: "/" });
      expect(error.issues[0].message).toContain("one IP address");
    },
  );
});

describe("the matrix", () => {
  it("puts each share below its parent, and says when part of a range has more", () => {
    const tree = shareTree({
      shares: [
        shareOf("/a-b"),
        shareOf("/a/b", "ro 10.0.0.0/24"),
        shareOf("/a", "rw 10.0.0.7"),
      ],
    });
    const shares = findShares(tree, { share: "", client: "" });
    const clients = findClients(shares, "");
    expect(shares.map((s) => s.directory)).toEqual(["/a", "/a/b", "/a-b"]);
    expect(clients.map(clientLabel)).toEqual(["10.0.0.0/24", "10.0.0.7"]);
    expect(clients.map((client) => cellOf(shares[1], client))).toMatchObject([
      { granting: { grant: { permission: "ro" } }, some: "rw" },
      { granting: { node: { directory: "/a" } } },
    ]);
  });

  it("finds the one share that an address reaches among 12,750 entries", () => {
    const tree = shareTree(largeFileStorage(255, 50));
    const shares = findShares(tree, { share: "", client: "10.200.7.9" });
    expect(shares.map((s) => s.directory)).toEqual(["/data/share-200"]);
    expect(findClients(shares, "10.200.7.9").map(clientLabel)).toEqual([
      "10.200.7.9",
      "10.200.7.0/24",
    ]);
  });
});
