import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { merge } from "@/lib/patch/merge";
import { setAt } from "@/lib/patch/path";
import { describeChanges } from "@/lib/schema/describe";
import { toDocument, toDraft } from "@/lib/schema/draft";
import { applyEdit, toEdit } from "@/lib/schema/edits";
import { validate } from "@/lib/schema/validate";
import { upcloudPermissionsForm as form } from ".";
import { cellOf, columnsOf, toggleCell } from "./grid";
import { keyOf, permissionsOf } from "./permission";

const [A, B] = ["a", "b"].map((c) => `00000000-0000-4000-8000-00000000000${c}`);

/** "ci server *", or "ci tag_access web yes" with the storage option. */
function row(text) {
  const [user, target_type, target_identifier, storage] = text.split(" ");
  const options = storage && { options: { storage } };
  return { user, target_type, target_identifier, ...options };
}
const spec = (...rows) => ({ permissions: rows.map(row) });

function merged(base, mine, theirs) {
  const conflicts = [];
  const result = merge(form.root.shape, { base, mine, theirs }, (conflict) => {
    conflicts.push(conflict);
    return "mine";
  });
  return { result, conflicts };
}

describe("two people's edits", () => {
  it("merge as sets of grants, however alike the grants are", () => {
    const universe = ["ci", "ops"].flatMap((user) =>
      ["server", "storage"].flatMap((type) =>
        ["*", A].map((id) => `${user} ${type} ${id}`),
      ),
    );
    const grants = fc.shuffledSubarray(universe);
    fc.assert(
      fc.property(grants, grants, grants, (base, mine, theirs) => {
        const versions = [base, mine, theirs].map((rows) => spec(...rows));
        const { result, conflicts } = merged(...versions);
        const expected = universe.filter((grant) =>
          base.includes(grant)
            ? mine.includes(grant) && theirs.includes(grant)
            : mine.includes(grant) || theirs.includes(grant),
        );
        expect(conflicts).toEqual([]);
        expect(result.permissions.map(keyOf).sort()).toEqual(
          expected.map(row).map(keyOf).sort(),
        );
      }),
    );
  });

  it("conflict where one changes a grant that the other revokes", () => {
    const { conflicts } = merged(
      spec("ci tag_access web"),
      spec("ci tag_access web yes"),
      spec("ops tag_access web"),
    );
    expect(conflicts).toMatchObject([{ path: ["permissions", 0] }]);
  });
});

it("shows a grant for someone else as a revoke and a grant", () => {
  expect(
    describeChanges(form.root, spec("ci server *"), spec("ops server *")),
  ).toMatchObject([
    { action: "remove", before: "`ci` has access to every server" },
    { action: "add", after: "`ops` has access to every server" },
  ]);
});

describe("validation", () => {
  const context = { name: "acme", live: true };
  const issuesOf = (given) => validate(form.root, given, context);

  it.each([
    ["ci server web-1", "target_identifier", /server's UUID/],
    [`ci server ${A.toUpperCase()}`, "target_identifier", /lower case/],
    ["acme server *", "user", /is the main account/],
    ["ci tag_access web true", "options/storage", /yes, no/],
  ])("refuses %s", (text, field, message) => {
    expect(issuesOf(spec(text))).toMatchObject([
      {
        path: ["permissions", 0, ...field.split("/")],
        severity: "error",
        message: expect.stringMatching(message),
      },
    ]);
  });

  it("refuses a grant that is there twice, and offers to remove one", () => {
    const once = ["ci server *", "ci storage *", "ops server *"];
    const twice = spec(...once, "ci server *");
    const [{ fix }, ...others] = issuesOf(twice);
    expect(others).toEqual([]);
    expect(setAt(twice, fix.path, fix.value)).toEqual(spec(...once));
  });

  it("only warns of a type that it does not know", () => {
    expect(issuesOf(spec("ci kubernetes some-id"))).toMatchObject([
      { severity: "warning" },
    ]);
  });

  it("refuses a misspelt list", () => {
    expect(issuesOf({ permission: [] })).toMatchObject([
      { path: ["permission"], severity: "error" },
    ]);
  });

  it("warns of the storage option where it is not documented", () => {
    const given = spec("ci server * yes", "ci tag_access web yes");
    expect(form.checks(given, context)).toMatchObject([
      { path: ["permissions", 0, "options", "storage"] },
    ]);
  });
});

describe("the consequences", () => {
  it.each([
    [[], ["ci server *"], "widens", /every server, now and in future/],
    [[], ["ci tag_access web yes"], "widens", /`web`, with attached storages/],
    [["ci tag_access web"], ["ci tag_access web yes"], "widens", /storages/],
    [["ci tag_access web yes"], ["ci tag_access web"], "narrows", /storages/],
    [["ci server *"], ["ci server *", `ci server ${A}`], "notice", /already/],
    [["ci server *", `ci server ${A}`], ["ci server *"], "notice", /keeps/],
    [
      ["ci tag_access *"],
      ["ci tag_access *", "ci tag_access web yes"],
      "widens",
      /storages/,
    ],
    [
      ["ci server *", `ci server ${A}`, `ci server ${B}`],
      [`ci server ${A}`, `ci server ${B}`],
      "narrows",
      /2 specific permissions of that type stay/,
    ],
  ])("from %j to %j are: %s", (before, after, effect, message) => {
    expect(
      form.consequences(spec(...before), spec(...after), {}),
    ).toMatchObject([{ effect, message: expect.stringMatching(message) }]);
  });

  it("are none for rows that are half filled in or malformed", () => {
    const permissions = [{ user: "ci" }, null, 3];
    expect(form.consequences({}, { permissions }, {})).toEqual([]);
  });
});

describe("the grid", () => {
  const base = spec(`ci server ${A}`, "ci tag_access web", "ops server *");
  base.permissions[0].options = { later: "kept" };
  const columns = columnsOf(base.permissions, new Map());
  const [everyServer, serverA, , , web, webStorage] = columns;
  const opened = () => toDraft(form.root, base, {});
  const specOf = (draft) => toDocument(form.root, draft, {});
  const versionsOf = (draft) => ({
    base: permissionsOf(base),
    draft: permissionsOf(specOf(draft)),
  });

  function click(draft, user, column) {
    const list = { at: ["permissions"], rows: draft.permissions, context: {} };
    return toggleCell(list, versionsOf(draft), user, column).map(toEdit);
  }
  const after = (...clicks) =>
    clicks.reduce(
      (draft, [user, column]) =>
        click(draft, user, column).reduce(applyEdit, draft),
      opened(),
    );

  it("shows which cells a wildcard covers", () => {
    const cell = (user) => cellOf(versionsOf(opened()), user, serverA);
    expect(cell("ops")).toMatchObject({ granted: false, covered: true });
    expect(cell("ci")).toMatchObject({ granted: true, covered: false });
  });

  it("puts back exactly what was applied, in whatever order cells are restored", () => {
    const cells = [
      ["ci", serverA],
      ["ci", web],
      ["ops", everyServer],
      ["ops", serverA],
    ];
    const order = fc.shuffledSubarray(cells, { minLength: cells.length });
    fc.assert(
      fc.property(order, order, (there, back) => {
        expect(specOf(after(...there, ...back))).toEqual(base);
      }),
    );
    expect(specOf(after(["ci", webStorage], ["ci", webStorage]))).toEqual(base);
  });

  it("grants a tag along with its storages", () => {
    expect(specOf(after(["ops", webStorage])).permissions.at(-1)).toEqual(
      row("ops tag_access web yes"),
    );
  });

  it("keeps two people's clicks, and makes one grant of the same click", () => {
    const edits = [
      ...click(opened(), "ops", web),
      ...click(opened(), "ci", everyServer),
      ...click(opened(), "ops", web),
      ...click(opened(), "ops", everyServer),
    ];
    expect(specOf(edits.reduce(applyEdit, opened())).permissions).toEqual([
      ...base.permissions.slice(0, 2),
      row("ops tag_access web"),
      row("ci server *"),
    ]);
  });
});
