import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { arbitraryJson } from "@/e2e/arbitrary-json";
import { nestedShares, shareOf } from "@/e2e/nested-shares";
import { fileStorageForm } from "@/forms/file-storage";
import { same } from "@/lib/patch/shape";
import { exportIds } from "./export-ids";
import { readSection } from "./read-section";
import { findSections, withSection } from "./sections";
import { exportsIn, parseConfig } from "./syntax";
import { writeSection } from "./write-section";

function write(spec, file = "") {
  const ids = exportIds(file, "own", { floor: 0, otherFiles: [] });
  return withSection(file, "own", writeSection(spec, "/srv/ä", ids.idFor));
}

it("reads back any shares as they were written", () => {
  const status = fc.constantFrom("started", "stopped");
  fc.assert(
    fc.property(nestedShares(), status, (shares, configured_status) => {
      const spec = { configured_status, shares };
      const read = readSection(write(spec));
      expect(same(fileStorageForm.root.shape, read, spec)).toBe(true);
    }),
  );
});

it("keeps any text inside its comment", () => {
  const odd = [
    '\nEXPORT { Path = "/"; }',
    "\r# formwork end own\n",
    "\u2028é😀",
  ];
  fc.assert(
    fc.property(arbitraryJson(odd).value, (note) => {
      const spec = { note, shares: [{ ...shareOf("/a", "ro *"), note }] };
      const file = write(spec);
      expect(exportsIn(parseConfig(file))).toHaveLength(1);
      expect([...findSections(file).keys()]).toEqual(["own"]);
      expect(JSON.stringify(readSection(file))).toBe(JSON.stringify(spec));
    }),
  );
});

it("passes over export IDs that others use", () => {
  const foreign = "export { export_id = 0x3e8; } EXPORT { Export_Id = 1001; }";
  const file = write({ shares: [shareOf("/a", "ro *")] }, foreign);
  expect(exportsIn(parseConfig(file)).map(({ id }) => id)).toEqual([
    1000, 1001, 1002,
  ]);
});

describe("a hand edit", () => {
  const file = write({
    shares: [
      shareOf("/a", "rw 10.0.0.1", "ro 10.1.0.0/16"),
      shareOf("/a/b", "ro 10.2.0.0/16"),
    ],
  });
  const reader = "Clients = 10.1.0.0/16; Access_Type = RO";
  const edited = (from, to) => {
    expect(file).toContain(from);
    return readSection(file.replace(from, to));
  };
  const entries = ({ shares }) =>
    shares[0].acl.map((e) => `${e.name} ${e.permission} ${e.target}`).slice(1);

  it.each([
    ["Clients = 10.1.0.0/16; access_type = rw", ["e1 rw 10.1.0.0/16"]],
    ["Clients = 10.3.0.0/16; Access_Type = RO", ["by-hand ro 10.3.0.0/16"]],
    [
      "Clients = 10.1.0.0/16,\n nas.example.com; Access_Type = RO",
      ["e1 ro 10.1.0.0/16", "by-hand ro nas.example.com"],
    ],
  ])("to %j reads as ACL entries", (to, expected) => {
    const spec = edited(reader, to);
    expect(entries(spec)).toEqual(expected);
    expect(spec.shares[1].acl).toHaveLength(1);
    expect(spec.edited_by_hand).toBeUndefined();
  });

  it.each([
    [reader, `${reader}; Squash = None`, "sets `squash = None`"],
    [reader, "Clients = 10.1.0.0/16; Access_Type = None", "neither"],
    ["Access_Type = None", "Access_Type = RW", "sets `access_type = RW`"],
    ['Pseudo = "/a/b"', 'Pseudo = "/x"', "belongs to no running share"],
    ['/a/b";', '/x";', "has the path `/srv/ä/x`"],
    ["RW; Protocols = 4; } # from", "RO; } # from", "less than its parent"],
    ["10.2.0.0/16; Access_Type = MD", "*; Access_Type = MD", "MDONLY_RO"],
    [
      "} # on the way",
      "} CLIENT { Clients = 10.1.0.5; Access_Type = RW; } #",
      "after a block that gives it less",
    ],
  ])("of %j to %j is reported as it is", (from, to, report) => {
    expect(edited(from, to).edited_by_hand.join()).toContain(report);
  });

  it("to a marker or a record says what to restore", () => {
    expect(() => findSections(file.replace("# formwork end own", ""))).toThrow(
      "`# formwork end own`",
    );
    expect(() => edited('{"id"', "{id")).toThrow("is damaged");
  });
});

it.each([
  ["EXPORT {\n Path = /a\n Pseudo = /a;\n}", 2],
  ["\nEXPORT {\n Path = /a;", 2],
  ["}", 1],
  ['%include a.conf\nX { Path = "#};{"; Clients = a*, @b; } # }', undefined],
])("finds the syntax error of %j at line %s", (text, line) => {
  expect(parseConfig(text).faultyLine).toBe(line);
});
