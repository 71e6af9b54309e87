import * as z from "zod";
import { describe, expect, it, vi } from "vitest";
import { exampleRoot as root } from "@/e2e/example-form";
import { located, openForm } from "@/e2e/form-editor";
import { largeFileStorage } from "@/e2e/large-spec";
import { group, keyValueMap, list } from "./containers";
import { toDraft } from "./draft";
import { number, optional, text } from "./inputs";
import { addressOf, reportIssue } from "./issue";
import { parseJsonText } from "./json-text";
import { validate, validateDraft } from "./validate";

const messages = (field, spec) =>
  validate(field, spec, {}).map((issue) => issue.message);

describe("a number", () => {
  it.each([
    ["1,000", "Write the number without separators, such as 1000."],
    ["-", "Enter a number."],
    ["1e", "Enter a number."],
    ["2", "Enter a number, without quotes."],
    [2.5, "Enter a whole number."],
    [-1, "Enter at least 0."],
  ])("typed as %j stays as it is, with a message", (typed, message) => {
    const rules = [{ id: "a", mode: "open", expiry: { days: 1 } }];
    const form = openForm(root, { title: "T", rules });
    form.set("rules 0 expiry branches after days", typed);
    expect(form.spec().rules[0].expiry.days).toBe(typed);
    expect(form.issues()).toMatchObject([{ message }]);
  });

  it("is never told to enter a limit that is excluded", () => {
    const field = number({ label: "N", schema: z.number().gt(0).lt(9) });
    expect(messages(field, 0)).toEqual(["Enter more than 0."]);
    expect(messages(field, 9)).toEqual(["Enter less than 9."]);
  });
});

describe("an error", () => {
  it("from the server leads back to its control, wherever the row is now", () => {
    const rules = ["a", "b"].map((id) => ({ id, mode: "open" }));
    const form = openForm(root, {
      title: "T",
      rules,
      tags: { b: "", "1/2": "" },
    })
      .edit({ op: "move", at: ["rules", "0"] })
      .set("tags view 1 key", "7");
    const control = (...path) => addressOf(root, form.draft, path, {});
    expect(control("rules", "1", "id")).toEqual(["rules", "0", "id"]);
    expect(control("tags", "7")).toEqual(["tags", "view", "1", "value"]);
    expect(control("rules", "0", "unknown")).toEqual(["rules", "1"]);
  });

  it("names a repeated key, and how many rows are too many", () => {
    const rules = [..."abcdeaf"].map((id) => ({ id, mode: "open" }));
    expect(validate(root, { title: "T", rules }, {}).map(reportIssue)).toEqual([
      {
        pointer: "/rules",
        message: "There are 7, and the limit is 5. Remove 2.",
        severity: "error",
      },
      {
        pointer: "/rules/5/id",
        message: "Another rule already has `a`. Each needs its own.",
        severity: "error",
      },
    ]);
  });

  it("of type stands alone, even for a value that has a length", () => {
    const field = text({ label: "Text", schema: z.string().min(2) });
    expect(messages(field, [])).toEqual(["Enter text."]);
    expect(messages(field, { length: { toString: 1 } })).toEqual([
      "An object stands where text or a list belongs.",
    ]);
  });

  it("in JSON text says where it is", () => {
    expect(messages(root, { title: "T", extra: '{\n  "a": 1,,\n}' })).toEqual([
      expect.stringMatching(/^This is not valid JSON: .* line 2, column 10\.$/),
    ]);
    expect(parseJsonText("[".repeat(100_000)).error).toMatch(/deeper than 64/);
  });
});

describe("a rule", () => {
  const rule = vi.fn(() => []);

  it("never sees a value of the wrong type, or a missing group", () => {
    const inner = group(
      { note: optional(text({ label: "Note" })) },
      { label: "Inner" },
    );
    const field = group({ inner }, { label: "Outer", rules: [rule] });
    expect(messages(field, { inner: { note: 1 } })).toEqual(["Enter text."]);
    expect(messages(field, {})).toEqual(["Inner is required."]);
    expect(rule).not.toHaveBeenCalled();
  });

  it("on a map's keys or values runs once for each, under any key", () => {
    const refuse = (word) => (value) =>
      value === word ? [{ message: `Not ${word}.` }] : [];
    const map = keyValueMap({
      label: "Map",
      rowLabel: "Pair",
      key: text({ label: "Key", rules: [refuse("k")] }),
      value: text({ label: "Value", rules: [refuse("v")] }),
    });
    expect(messages(map, { k: "v" })).toEqual(["Not k.", "Not v."]);
    expect(located(validate(map, JSON.parse('{"__proto__":1}'), {}))).toEqual([
      "error /__proto__",
    ]);
  });

  it("runs again when the context changes", () => {
    const named = (_, { name }) => [{ message: `For ${name}.` }];
    const field = group({}, { label: "Form", rules: [named] });
    const draft = toDraft(field, {}, {});
    for (const name of ["a", "b"]) {
      expect(validateDraft(field, draft, { name })).toMatchObject([
        { message: `For ${name}.` },
      ]);
    }
  });
});

describe("a keystroke", () => {
  function checksAfterOneEdit(base, typed) {
    const checks = [];
    const spy = (label) => ({
      label,
      rules: [() => (checks.push(label), [])],
    });
    const schema = z.string().refine(() => checks.push("schema") > 0);
    const entry = group(
      { name: text(spy("name")), target: text({ ...spy("target"), schema }) },
      spy("entry"),
    );
    const acl = list(entry, { ...spy("acl"), keys: ["name"] });
    const path = text({ ...spy("path"), immutable: "No." });
    const share = group({ path, acl }, spy("share"));
    const shares = list(share, { ...spy("shares"), keys: ["path"] });

    const form = openForm(group({ shares }, spy("root")), base);
    form.issues();
    checks.length = 0;
    form.set("shares 1 acl 1 target", typed).issues();
    return checks;
  }

  it("checks only the rows on its way, in a form of any size", () => {
    const checks = "path name schema target entry acl share shares root";
    for (const base of [largeFileStorage(2, 2), largeFileStorage(255, 50)]) {
      expect(checksAfterOneEdit(base, "*").join(" ")).toBe(checks);
    }
  });

  it("that makes an error does not check the applied document either", () => {
    const checks = checksAfterOneEdit(largeFileStorage(255, 50), "");
    expect(checks).toEqual(["path", "name"]);
  });
});
