import fc from "fast-check";
import { expect, it } from "vitest";
import { arbitraryJson, AWKWARD_KEYS, damaged } from "@/e2e/arbitrary-json";
import { exampleRoot as root } from "@/e2e/example-form";
import { openForm } from "@/e2e/form-editor";
import { getAt } from "@/lib/patch/path";
import { isObject, stableText } from "@/lib/patch/json";
import { describeChanges, describeValue } from "./describe";
import { toDraft } from "./draft";
import { rowIds } from "./edits";
import { editsToward } from "./edits-toward";
import { reportIssue } from "./issue";
import { validateChange } from "./validate-change";

const some = (members, requiredKeys = []) =>
  fc.record(members, { requiredKeys, noNullPrototype: true });
const filled = (item) => fc.array(item, { minLength: 1, maxLength: 4 });
const word = fc.constantFrom("a", "b", "c", "d", "far too long");
const port = some({ port: fc.nat(2) });
const key = fc.constantFrom("k", ...AWKWARD_KEYS);

/** Specs as a form can submit them: not all valid, but with no empty parts. */
const spec = some({
  title: word,
  note: word,
  enabled: fc.boolean(),
  extra: arbitraryJson().object,
  unknown: arbitraryJson().value,
  tags: filled(fc.tuple(key, word)).map(Object.fromEntries),
  rules: filled(
    some({
      id: word,
      mode: fc.constantFrom("open", "limited"),
      limit: fc.nat(2),
      origins: filled(word),
      expiry: fc.oneof(some({ days: fc.nat(2) }), some({ date: word })),
      proxy: some({ host: word, ports: fc.array(port) }, ["host", "ports"]),
      listen: filled(port),
    }),
  ),
});

const junk = arbitraryJson(
  "rules id mode limited expiry days tags choice branches view source key value".split(
    " ",
  ),
);
const anySpec = fc.oneof(
  spec,
  spec.chain((value) => damaged(value, junk.value)),
  junk.object,
);

function addresses(draft, at = []) {
  let keys = [];
  if (Array.isArray(draft)) keys = rowIds(draft);
  else if (isObject(draft)) keys = Object.keys(draft);
  const children = keys.flatMap((key, index) =>
    addresses(draft[Array.isArray(draft) ? index : key], [...at, key]),
  );
  return [at, ...children];
}

const steps = fc.array(
  fc.record({
    op: fc.constantFrom("set", "set", "insert", "move", "remove"),
    place: fc.nat(),
    anchor: fc.nat(),
    value: fc.oneof(junk.value, word, fc.constantFrom(undefined, Infinity)),
  }),
  { maxLength: 8 },
);

/** Makes edits anywhere in the draft, looking at the result after each. */
function editAtRandom(form, plan) {
  for (const { op, place, anchor, value } of plan) {
    const all = addresses(form.draft).slice(1);
    const at = all[place % all.length] ?? ["title"];
    form.edit({ op, at, value, before: all[anchor % all.length]?.at(-1) });
    form.issues();
  }
  return form;
}

const overTheWire = (value) => JSON.parse(JSON.stringify(value));

it("saves an empty patch for any document that was only opened", () => {
  fc.assert(
    fc.property(anySpec, (base) => {
      const text = JSON.stringify(base);
      const form = openForm(root, base);
      expect(form.patch()).toEqual({});
      expect(editsToward(root, form.draft, overTheWire(base), {})).toEqual([]);
      expect(JSON.stringify(form.spec())).toBe(text);
    }),
  );
});

it("changes only the edited field of any document", () => {
  fc.assert(
    fc.property(anySpec, (base) => {
      const form = openForm(root, base).set("title", "edited");
      expect(form.patch()).toEqual({ title: "edited" });
    }),
  );
});

it("reaches any target from any draft, again and again", () => {
  fc.assert(
    fc.property(anySpec, steps, spec, spec, (base, plan, first, second) => {
      const form = editAtRandom(openForm(root, base), plan);
      for (const target of [first, second]) {
        expect(stableText(form.reach(target).spec())).toBe(stableText(target));
      }
    }),
    { numRuns: 1000 },
  );
});

it("gives the server the browser's spec and issues from the same edits", () => {
  fc.assert(
    fc.property(anySpec, steps, anySpec, steps, (base, one, target, two) => {
      const browser = editAtRandom(openForm(root, base), one).reach(target);
      editAtRandom(browser, two);

      const server = openForm(root, overTheWire(base));
      overTheWire(browser.edits).forEach(server.apply);
      expect(JSON.stringify(server.spec())).toBe(
        JSON.stringify(browser.spec()),
      );
      expect(server.issues()).toEqual(browser.issues());
    }),
    { numRuns: 600 },
  );
});

it("submits the same spec from the copy of a draft", () => {
  fc.assert(
    fc.property(spec, (target) => {
      const value = overTheWire(toDraft(root, target, {}));
      const form = openForm(root, {}).edit({ op: "set", at: [], value });
      expect(stableText(form.spec())).toBe(stableText(target));
    }),
  );
});

it("accepts on the server whatever the browser accepted", () => {
  fc.assert(
    fc.property(spec, spec, (base, target) => {
      const form = openForm(root, base).reach(target);
      const blocks = (issues) => issues.some((i) => i.severity === "error");
      const onServer = validateChange(root, base, overTheWire(form.spec()), {});
      expect(blocks(onServer)).toBe(blocks(form.issues()));
    }),
  );
});

it("checks and describes any JSON at all, pointing into the document", () => {
  const anything = fc.oneof(anySpec, junk.value);
  fc.assert(
    fc.property(anything, anything, (before, after) => {
      for (const issue of validateChange(root, before, after, {})) {
        expect(reportIssue(issue).message).toMatch(/\.$/);
        expect(issue.message).not.toMatch(/undefined|Invalid/);
        if (issue.path.length > 1) {
          expect(getAt(after, issue.path.slice(0, -1))).toBeDefined();
        }
      }
      for (const change of describeChanges(root, before, after)) {
        expect(change.before ?? change.after).toBeTruthy();
      }
      expect(describeValue(root, after)).not.toBe("");
    }),
    { numRuns: 1000 },
  );
});
