import fc from "fast-check";
import { expect, it } from "vitest";
import { largeFileStorage } from "@/e2e/large-spec";
import {
  expectedAccess,
  nestedShares,
  PROBES,
  shareOf,
} from "@/e2e/nested-shares";
import { setAt, toPointer } from "@/lib/patch/path";
import { editableForm } from "../resource-form";
import { fileStorageForm } from ".";
import { checks } from "./checks";
import { sampleSpec } from "./sample";

const fixed = (spec, { path, fix }) => setAt(spec, fix.path ?? path, fix.value);

it.each([
  {
    fault: "a read-only child that its parent makes writable",
    shares: [shareOf("/a", "rw 10.0.0.0/8"), shareOf("/a/b", "ro *")],
    at: "/shares/1/acl/0/permission",
    says: "`10.0.0.0/8` can still write to `/a/b`",
    after: [shareOf("/a", "ro 10.0.0.0/8"), shareOf("/a/b", "ro *")],
  },
  {
    fault: "a duplicate in another spelling",
    shares: [shareOf("/a", "ro 10.0.0.1", "ro 10.0.0.1/32")],
    at: "/shares/0/acl/1/target",
    says: "duplicate of the entry `e0`",
    after: [shareOf("/a", "ro 10.0.0.1")],
  },
  {
    fault: "a reader inside a range of writers",
    shares: [shareOf("/a", "rw fd00::/64", "ro fd00::1")],
    at: "/shares/0/acl/1/target",
    says: "no effect",
    after: [shareOf("/a", "rw fd00::/64")],
  },
  ...["*", "0.0.0.0/0", "::/0"].map((target) => ({
    fault: `write access for ${target}`,
    shares: [shareOf("/a", `rw ${target}`)],
    at: "/shares/0/acl/0/permission",
    says: "can write to `/a`",
    after: [shareOf("/a", `ro ${target}`)],
  })),
  {
    fault: "host bits",
    shares: [shareOf("/a", "ro 10.0.0.5/24")],
    at: "/shares/0/acl/0/target",
    says: "whole range `10.0.0.0/24`",
    after: [shareOf("/a", "ro 10.0.0.0/24")],
  },
])("warns of $fault, and fixes it", ({ shares, at, says, after }) => {
  const findings = checks({ shares }, {});
  expect(findings.map(({ path }) => toPointer(path))).toEqual([at]);
  expect(findings[0].message).toContain(says);
  expect(fixed({ shares }, findings[0])).toEqual({ shares: after });
  expect(checks({ shares: after }, {})).toEqual([]);
});

it("says whether a share that is not exported can still be reached", () => {
  const shares = [shareOf("/a", "ro *"), shareOf("/a/b"), shareOf("/a2")];
  expect(checks({ shares }, {}).map(({ message }) => message)).toEqual([
    expect.stringContaining("the clients of `/a` still reach it"),
    expect.stringContaining("no client can mount it"),
  ]);
});

it("misses a private network only where the provider has them", () => {
  expect(checks(sampleSpec, { live: true })).toMatchObject([
    { path: ["networks"] },
  ]);
  for (const provider of ["local", "ganesha"]) {
    const resource = { provider, remoteId: "x" };
    expect(
      checks(sampleSpec, editableForm(fileStorageForm, resource).context),
    ).toEqual([]);
  }
});

it("changes nobody's access by removing an entry that has no effect", () => {
  const access = ({ shares }) =>
    PROBES.map((p) => expectedAccess(shares, ...p));
  fc.assert(
    fc.property(nestedShares(), (shares) => {
      for (const finding of checks({ shares }, {})) {
        if (!finding.fix || finding.fix.value === "ro") continue;
        expect(access(fixed({ shares }, finding))).toEqual(access({ shares }));
      }
    }),
  );
});

it("reports a fault that is repeated everywhere a bounded number of times", () => {
  const { shares } = largeFileStorage(254, 50);
  expect(checks({ shares }, {})).toEqual([]);
  const open = [...shares, shareOf("/data", "rw *")];
  expect(checks({ shares: open }, {})).toHaveLength(101);
});
