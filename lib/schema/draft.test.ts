import { describe, expect, it } from "vitest";
import { exampleRoot as root } from "@/e2e/example-form";
import { located, openForm } from "@/e2e/form-editor";
import { group, list } from "./containers";
import { toDraft, toSpec } from "./draft";
import { rowIds, toEdit, valueAt } from "./edits";
import { childField, initialValue } from "./field";
import { text } from "./inputs";

const rule = (id, more = {}) => ({ id, mode: "open", ...more });
const withRules = (...rules) => openForm(root, { title: "T", rules });
const ruleField = childField(root, "rules").row;

describe("saving", () => {
  const base = {
    zeta: { "x.y": [1, null] },
    title: "T",
    tags: {},
    rules: [rule("b", { origins: ["z", "a"], listen: [], later: 1 }), null],
  };

  it("without an edit changes nothing", () => {
    expect(openForm(root, base).spec()).toBe(base);
  });

  it("after one edit writes no default, and keeps order and unknown fields", () => {
    const form = openForm(root, base).set("rules 0 id", "c");
    const expected = structuredClone(base);
    expected.rules[0].id = "c";
    expect(JSON.stringify(form.spec())).toBe(JSON.stringify(expected));
  });

  it("after typing something and taking it back is an empty patch", () => {
    const form = withRules(rule("a"))
      .set("rules 0 proxy host", "h")
      .set("rules 0 proxy host");
    expect(form.patch()).toEqual({});
  });
});

describe("a default", () => {
  it("fills a new object", () => {
    expect(initialValue(root)).toEqual({ note: "Hello" });
  });

  it("stays away once it was removed", () => {
    const saved = openForm(root, { title: "T", note: "Hello" }).set("note");
    expect(saved.patch()).toEqual({ note: null });
    expect(openForm(root, saved.spec()).set("title", "U").spec()).toEqual({
      title: "U",
    });
  });

  it("of a hidden field is submitted only once the field shows", () => {
    const value = toDraft(ruleField, initialValue(ruleField), {});
    const form = withRules().edit({ op: "insert", at: ["rules"], value });
    expect(form.spec().rules).toEqual([{ mode: "open" }]);
    form.set(`rules ${form.edits[0].id} mode`, "limited");
    expect(form.spec().rules).toEqual([{ mode: "limited", limit: 10 }]);
  });
});

describe("a hidden field", () => {
  it("is neither submitted nor checked, and comes back with its value", () => {
    const form = withRules(rule("a", { mode: "limited", limit: 3 }));
    form.set("rules 0 limit", "3x").set("rules 0 mode", "open");
    expect(form.spec().rules).toEqual([rule("a")]);
    expect(form.issues()).toEqual([]);

    form.set("rules 0 mode", "limited");
    expect(form.spec().rules[0].limit).toBe("3x");
  });

  it("keeps a value that the provider already holds", () => {
    const form = withRules(rule("a", { limit: 3 })).set("rules 0 id", "b");
    expect(form.spec().rules).toEqual([rule("b", { limit: 3 })]);
  });
});

describe("a variant", () => {
  const open = () => withRules(rule("a", { expiry: { days: 30 } }));

  it("submits the chosen branch, and restores the other on switching back", () => {
    const form = open()
      .set("rules 0 expiry choice", "on")
      .set("rules 0 expiry branches on date", "soon");
    expect(form.spec().rules[0].expiry).toEqual({ date: "soon" });
    expect(form.set("rules 0 expiry choice", "after").patch()).toEqual({});
  });

  it("stays on its branch while the field that marks it is empty", () => {
    const form = open().set("rules 0 expiry branches after days");
    expect(form.issues()).toMatchObject([
      {
        message: "Enter a number of days.",
        address: ["rules", "0", "expiry", "branches", "after", "days"],
      },
    ]);
  });

  it("keeps a value that fits no branch", () => {
    const expiry = { years: 1 };
    const form = withRules(rule("a", { expiry })).set("rules 0 id", "b");
    expect(form.spec().rules).toEqual([rule("b", { expiry })]);
  });
});

describe("empty values", () => {
  it("0 and false are kept, and clearing removes the key", () => {
    const form = withRules(rule("a", { expiry: { days: 1 } }))
      .set("enabled", false)
      .set("rules 0 expiry branches after days", 0);
    expect(form.issues()).toEqual([]);
    expect(form.spec()).toMatchObject({
      enabled: false,
      rules: [{ expiry: { days: 0 } }],
    });
    expect(form.set("enabled").spec()).not.toHaveProperty("enabled");
  });

  it.each(["", null, undefined])(
    "%j does not fill a required field",
    (title) => {
      const form = openForm(root, { title: "T" }).set("title", title);
      expect(located(form.issues())).toEqual(["error /title"]);
    },
  );

  it("an optional list goes when its last row does", () => {
    const form = withRules(rule("a")).edit({
      op: "remove",
      at: ["rules", "0"],
    });
    expect(form.patch()).toEqual({ rules: null });
  });

  it("an optional group that is filled in gets the list that it must have", () => {
    const form = withRules(rule("a")).set("rules 0 proxy host", "h");
    expect(form.spec().rules[0].proxy).toEqual({ host: "h", ports: [] });
    expect(form.issues()).toEqual([]);
  });

  it("the copy of a row gains no group that the original lacks", () => {
    const form = withRules(rule("a"));
    const value = valueAt(form.draft, ["rules", "0"]);
    form.edit({ op: "insert", at: ["rules"], value });
    expect(form.spec().rules).toEqual([rule("a"), rule("a")]);
  });
});

describe("rows", () => {
  const open = () => withRules(rule("a"), rule("b"), rule("c"));
  const order = (form) => form.spec().rules.map(({ id }) => id);

  it("are still found after others move or go", () => {
    const form = open()
      .edit({ op: "move", at: ["rules", "2"], before: "0" })
      .edit({ op: "remove", at: ["rules", "0"] })
      .set("rules 1 id", "much too long");
    expect(order(form)).toEqual(["c", "much too long"]);
    expect(form.set("rules 2 id").issues()).toMatchObject([
      { path: ["rules", 0, "id"], address: ["rules", "2", "id"] },
      { path: ["rules", 1, "id"], address: ["rules", "1", "id"] },
    ]);
  });

  it("that are gone take no edit, and pass none to a neighbour", () => {
    const form = open().edit({ op: "remove", at: ["rules", "1"] });
    const { draft } = form;
    form.set("rules 1 id", "x").edit({ op: "move", at: ["rules", "1"] });
    expect(form.draft).toBe(draft);
  });

  it("are inserted once when an edit arrives twice", () => {
    const edit = toEdit({ op: "insert", at: ["rules"], value: rule("d") });
    expect(order(open().apply(edit).apply(edit))).toEqual([..."abcd"]);
  });

  it("stay put when dropped on themselves", () => {
    const form = open().edit({ op: "move", at: ["rules", "0"], before: "0" });
    expect(order(form)).toEqual([..."abc"]);
  });

  it("keep their identities through a fix, also in a map", () => {
    const base = {
      title: "T",
      tags: { x: "1" },
      rules: [rule("a"), rule("b")],
    };
    const form = openForm(root, base).reach({
      ...base,
      tags: { x: "2" },
      rules: [rule("b", { origins: ["o"] })],
    });
    expect(rowIds(form.draft.rules)).toEqual(["1"]);
    expect(rowIds(form.draft.tags.view)).toEqual(["0"]);
  });
});

describe("a fix", () => {
  it("leaves the values of hidden fields and other branches alone", () => {
    const limited = rule("a", {
      mode: "limited",
      limit: 3,
      expiry: { days: 1 },
    });
    const form = withRules(limited)
      .set("rules 0 mode", "open")
      .set("rules 0 expiry branches on date", "soon")
      .reach({ title: "T", rules: [rule("a", { expiry: { days: 2 } })] })
      .set("rules 0 mode", "limited")
      .set("rules 0 expiry choice", "on");
    expect(form.spec().rules).toEqual([
      { ...limited, expiry: { date: "soon" } },
    ]);
  });

  it("can add a required list that is missing", () => {
    const items = list(text({ label: "Item" }), { label: "Items" });
    const field = group({ items }, { label: "Form" });
    expect(openForm(field, {}).reach({ items: [] }).patch()).toEqual({
      items: [],
    });
  });
});

describe("a map", () => {
  it.each(["a.b", "a/b", "a[0]", "__proto__", "constructor"])(
    "holds %s as one plain key",
    (key) => {
      const value = { key, value: "" };
      const form = openForm(root, { title: "T" });
      form.edit({ op: "insert", at: ["tags", "view"], value });
      expect(JSON.stringify(form.patch())).toBe(`{"tags":{"${key}":""}}`);
      expect(form.issues()).toEqual([]);
    },
  );

  it("refuses one key twice rather than losing a row", () => {
    const form = openForm(root, { title: "T", tags: { a: "1", b: "2" } });
    expect(form.set("tags view 1 key", "a").issues()).toMatchObject([
      { severity: "error", address: ["tags", "view", "1", "key"] },
    ]);
  });

  it("that is untouched stays as it was when its draft is copied", () => {
    const field = childField(root, "tags");
    const copy = JSON.parse(JSON.stringify(toDraft(field, { a: 1 }, {})));
    expect(toSpec(field, copy, {})).toEqual({ a: 1 });
  });
});
