import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { arbitraryJson, damaged } from "@/e2e/arbitrary-json";
import { located, openForm } from "@/e2e/form-editor";
import { largeFileStorage } from "@/e2e/large-spec";
import { setAt, fromPointer } from "@/lib/patch/path";
import { describeChanges, describeValue } from "@/lib/schema/describe";
import { toJsonSchema } from "@/lib/schema/form";
import { validate } from "@/lib/schema/validate";
import { validateChange } from "@/lib/schema/validate-change";
import { fileStorageForm as form } from ".";
import { acl } from "./acl";

const { root, sample } = form;
const check = (spec) => located(validate(root, spec, {}));
const network = {
  name: "private",
  uuid: "03e44422-07b8-4798-a597-c8eab1fa64df",
  family: "IPv4",
  ip_address: "10.20.0.10",
};
const full = { ...sample.spec, networks: [network] };
const withValue = (pointer, value) => setAt(full, fromPointer(pointer), value);
const long = (length) => "a".repeat(length);
const labels = (length) =>
  Array.from({ length }, (_, n) => ({ key: `key-${n}`, value: "" }));

describe("the file-storage form", () => {
  it("accepts its sample, an empty spec and the largest service", () => {
    for (const spec of [full, {}, largeFileStorage(255, 50)]) {
      expect(check(spec)).toEqual([]);
    }
  });

  it("starts a service with the resource's name, if that is valid for one", () => {
    const start = { configured_status: "started", size_gib: 250 };
    expect(form.initial("media")).toEqual({ name: "media", ...start });
    expect(form.initial("media.example")).toEqual(start);
  });

  it("shows every field in one section", () => {
    expect(form.sections.flatMap(({ fields }) => fields).sort()).toEqual(
      Object.keys(root.fields).sort(),
    );
  });

  it("summarises a spec", () => {
    expect(form.summarize(sample.spec)).toBe("4 shares, 1,000 GiB");
    expect(form.summarize({ configured_status: "stopped" })).toBe(
      "No shares, stopped",
    );
  });

  it("publishes its limits in the JSON Schema", () => {
    expect(toJsonSchema(root.schema).properties).toMatchObject({
      size_gib: { type: "integer", minimum: 250, maximum: 25_000 },
      shares: { maxItems: 255, items: { required: ["name", "path", "acl"] } },
    });
  });

  it("copes with any half-finished draft", () => {
    const junk = arbitraryJson(["shares", "acl", "path", "target", "*", "rw"]);
    const spec = fc.oneof(damaged(full, junk.value), junk.object);
    fc.assert(
      fc.property(spec, spec, (before, after) => {
        const words = JSON.stringify([
          validateChange(root, before, after, {}).map((i) => i.message),
          describeChanges(root, before, after),
          form.consequences(before, after, {}),
          form.checks(after, {}).map(({ message }) => message),
          form.summarize(after),
        ]);
        expect(words).not.toMatch(/undefined|\[object/);
      }),
    );
  });
});

describe("UpCloud's limits", () => {
  const limits = {
    "/name": [
      [long(64), "A_b-9"],
      ["", long(65), "a.b", "é", "a\n"],
    ],
    "/zone": [["new-zone1"], ["", "fi hel2"]],
    "/configured_status": [["stopped"], ["running"]],
    "/size_gib": [
      [250, 25_000],
      [249, 25_001, 250.5, "250"],
    ],
    "/encrypted": [[false], ["yes"]],
    "/networks": [[[]], [[network, { ...network, name: "second" }]]],
    "/networks/0/name": [[long(64)], [long(65), undefined]],
    "/networks/0/uuid": [[], ["private", undefined]],
    "/networks/0/family": [[], ["IPv6", undefined]],
    "/networks/0/ip_address": [[undefined], ["10.1", "::1", "10.0.0.0/24"]],
    "/labels": [[labels(255)], [labels(256)]],
    "/labels/1/key": [
      ["a_", long(32), "a b/~"],
      ["a", long(33), "_a", "é1", "a\t", "environment"],
    ],
    "/labels/0/value": [
      ["", "😀".repeat(255), "é 日本 €"],
      [long(256), "a\nb", "\0", 1],
    ],
    "/shares": [[[]], [largeFileStorage(256, 0).shares]],
    "/shares/1/name": [[long(128)], [long(129), "a b", "", "media"]],
    "/shares/1/path": [
      ["/", `/${long(511)}`, "/Media", "/media2", "/a/"],
      ["a", `/${long(512)}`, "/a/../b", "/a b", "/media", "/media/", "//media"],
    ],
    "/shares/0/acl": [[[]], [undefined, largeFileStorage(1, 51).shares[0].acl]],
    "/shares/0/acl/1/name": [[long(64)], [long(65), "a.b", "web-servers"]],
    "/shares/0/acl/1/target": [["*"], ["host", "", undefined]],
    "/shares/0/acl/1/permission": [["ro"], ["RW", undefined]],
  };

  it.each(Object.entries(limits))("hold at %s", (pointer, [good, bad]) => {
    for (const value of good) {
      expect(check(withValue(pointer, value)), String(value)).toEqual([]);
    }
    for (const value of bad) {
      expect(check(withValue(pointer, value)), String(value)).toEqual([
        `error ${pointer}`,
      ]);
    }
  });

  it("count / and // as one directory", () => {
    const shares = ["/", "//"].map((path, n) => ({
      name: `s${n}`,
      path,
      acl: [],
    }));
    expect(check({ shares })).toEqual(["error /shares/1/path"]);
  });
});

describe("editing an applied service", () => {
  const open = () => openForm(root, sample.spec);

  it("can grow it, and offers the old size in place of a smaller one", () => {
    expect(open().set("size_gib", 1001).issues()).toEqual([]);
    for (const size of [999, undefined]) {
      expect(open().set("size_gib", size).issues()).toMatchObject([
        { severity: "error", fix: { path: ["size_gib"], value: 1000 } },
      ]);
    }
  });

  it.each([
    ["zone", "de-fra1"],
    ["encrypted", false],
    ["shares 2 path", "/cache"],
  ])("cannot change %s, and says what to do instead", (address, value) => {
    const issues = open().set(address, value).issues();
    expect(located(issues)).toEqual([`error /${address.replaceAll(" ", "/")}`]);
    expect(issues[0].message).toContain("copy the files across");
  });

  it("cannot encrypt one that never mentioned encryption", () => {
    const issues = openForm(root, {}).set("encrypted", true).issues();
    expect(located(issues)).toEqual(["error /encrypted"]);
  });

  it("can rename a share, which keeps its files", () => {
    const edited = open().set("shares 0 name", "video");
    expect(edited.issues()).toEqual([]);
    expect(describeChanges(root, sample.spec, edited.spec())).toMatchObject([
      { action: "change", pointer: "/shares/0/name" },
    ]);
    expect(form.consequences(sample.spec, edited.spec(), {})).toEqual([]);
  });

  it("shows a share as a sentence", () => {
    const rows = describeChanges(root, {}, { shares: sample.spec.shares });
    expect(rows.slice(2).map((row) => row.after)).toEqual([
      "`build-cache` at `/build-cache`: 3 ACL entries, 1 with write access",
      "`backups` at `/backups`: read and write for `10.20.3.5`",
    ]);
  });

  // prettier-ignore
  it.each([
    ["shares", { acl: [] }, "Unnamed share with no path yet: not exported"],
    ["shares", { name: "docs", path: "/docs", acl: [{ name: "a", permission: "ro" }] }, "`docs` at `/docs`: read-only for a client not yet entered"],
    ["networks", { family: "IPv4" }, "Unnamed network (no UUID yet) at an allocated address"],
    ["labels", { value: "web" }, "A label with no key yet is `web`"],
  ])("says what a half-filled row of %s lacks", (list, row, sentence) => {
    expect(describeValue(root.fields[list].row, row)).toBe(sentence);
  });
});

describe("a new ACL entry", () => {
  const nameAmong = (row, ...names) =>
    acl.completeRow(
      row,
      names.map((name) => ({ name })),
    ).name;

  it("gets a name that is not taken", () => {
    expect(nameAmong({})).toBe("client-1");
    expect(nameAmong({ name: "" }, "client-1", "client-2")).toBe("client-3");
  });

  it("keeps its own name unless that is taken", () => {
    expect(nameAmong({ name: "office" }, "vpn")).toBe("office");
    expect(nameAmong({ name: "office" }, "office")).toBe("office-2");
    expect(nameAmong({ name: long(64) }, long(64))).toBe(`${long(62)}-2`);
  });
});
