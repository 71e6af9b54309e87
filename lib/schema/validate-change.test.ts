import { describe, expect, it } from "vitest";
import { exampleRoot } from "@/e2e/example-form";
import { located } from "@/e2e/form-editor";
import { branchWith, group, list, variant } from "./containers";
import { number, optional, text, toggle } from "./inputs";
import { validateChange } from "./validate-change";

describe("an error that the provider already holds", () => {
  const good = { id: "good", mode: "open" };
  const bad = { id: "bad", mode: "exotic" };
  const check = (before, after, title = "T") =>
    located(
      validateChange(
        exampleRoot,
        before && { title: "T", rules: before },
        { title, rules: after },
        {},
      ),
    );

  it("only warns while its row is untouched, wherever that moves", () => {
    expect(check([bad], [bad], "Edited")).toEqual(["warning /rules/0/mode"]);
    expect(check([bad], [good, bad])).toEqual(["warning /rules/1/mode"]);
  });

  it("blocks once its own field is edited, but not for others in its row", () => {
    const after = (edit) => check([bad], [{ ...bad, ...edit }]);
    expect(after({ mode: "other" })).toEqual(["error /rules/0/mode"]);
    expect(after({ origins: ["a"] })).toEqual(["warning /rules/0/mode"]);
    expect(after({ id: "new" })).toEqual(["warning /rules/0/mode"]);
  });

  it("blocks in a new row, and in a new resource", () => {
    expect(check([bad], [{ ...bad, id: "copy" }, bad])).toEqual([
      "error /rules/0/mode",
      "warning /rules/1/mode",
    ]);
    expect(check(undefined, [bad])).toEqual(["error /rules/0/mode"]);
  });

  it("does not stand in the way of a list inside its row", () => {
    expect(check([bad], [{ ...bad, listen: [{ port: 1 }] }])).toEqual([
      "warning /rules/0/mode",
    ]);
  });

  it("warns for one member of a set while another is added", () => {
    const before = [{ ...good, origins: ["a b"] }];
    expect(check(before, [{ ...good, origins: ["c d", "a b"] }])).toEqual([
      "error /rules/0/origins/0",
      "warning /rules/0/origins/1",
    ]);
  });

  it("is no excuse for an error that an edit causes in an untouched row", () => {
    const first = { ...good, id: "first" };
    expect(check([first, good], [{ ...good, origins: ["a"] }, good])).toEqual([
      "error /rules/1/id",
    ]);
  });

  it("is judged by the form at hand, whichever saw the document first", () => {
    const before = { a: 1, b: 1 };
    const needs = (key) =>
      group({ [key]: text({ label: "Text" }) }, { label: "Form" });
    for (const key of ["a", "b"]) {
      const issues = validateChange(needs(key), before, { ...before }, {});
      expect(located(issues)).toEqual([`warning /${key}`]);
    }
  });
});

describe("an edit that is not allowed", () => {
  const fixed = (label) => text({ label, immutable: `${label} is fixed.` });
  const size = number({ label: "Size" });
  const disk = group(
    { id: text({ label: "ID" }), path: fixed("Path"), size },
    {
      label: "Disk",
      transition: (before, after) =>
        after.size < before.size
          ? [
              {
                path: ["size"],
                message: "It only grows.",
                fix: { label: "Undo", path: ["size"], value: before.size },
              },
            ]
          : [],
    },
  );
  const remote = group({ url: fixed("URL") }, { label: "Remote" });
  const root = group(
    {
      zone: optional(fixed("Zone")),
      locked: optional(
        toggle({ label: "Lock", empty: false, immutable: "Lock is fixed." }),
      ),
      disks: optional(list(disk, { label: "Disks", keys: ["id"] })),
      source: optional(
        variant({ remote: branchWith("url", remote) }, { label: "Source" }),
      ),
    },
    { label: "Form" },
  );
  const check = (before, after) => validateChange(root, before, after, {});
  const [a, b] = ["a", "b"].map((id) => ({ id, path: `/${id}`, size: 2 }));

  it("is refused with a fix, whether the value is changed or removed", () => {
    for (const after of [{ zone: "b" }, {}]) {
      expect(check({ zone: "a" }, after)).toMatchObject([
        { message: "Zone is fixed.", fix: { path: ["zone"], value: "a" } },
      ]);
    }
  });

  it("does not include giving a value for the first time", () => {
    expect(check({}, { zone: "a", disks: [a] })).toEqual([]);
    expect(check(undefined, { locked: true })).toEqual([]);
  });

  it("includes leaving the value that the back end assumed", () => {
    expect(located(check({}, { locked: true }))).toEqual(["error /locked"]);
    expect(check({}, { locked: false })).toEqual([]);
    expect(check({ locked: false }, {})).toEqual([]);
  });

  it("is found by a row's identity, not its position", () => {
    expect(check({ disks: [a, b] }, { disks: [b] })).toEqual([]);
    expect(
      located(check({ disks: [a, b] }, { disks: [{ ...b, path: "/c" }] })),
    ).toEqual(["error /disks/0/path"]);
  });

  it("is found inside a variant", () => {
    const source = (url) => ({ source: { url } });
    expect(located(check(source("a"), source("b")))).toEqual([
      "error /source/url",
    ]);
  });

  it("has a fix that leads to the right row", () => {
    expect(
      check({ disks: [a, b] }, { disks: [a, { ...b, size: 1 }] }),
    ).toMatchObject([
      {
        address: ["disks", "1", "size"],
        fix: { path: ["disks", 1, "size"], value: 2 },
      },
    ]);
  });

  it("is not judged while the value is half-typed", () => {
    expect(
      check({ disks: [a] }, { disks: [{ ...a, size: "-" }] }),
    ).toMatchObject([{ message: "Enter a number." }]);
  });
});
