import fc from "fast-check";
import { expect, it } from "vitest";
import { interpolate, MASK } from ".";
import { LIMITS } from "./faults";

const SECRET = `secret://${"a".repeat(24)}`;
const sources = {
  now: new Date("2030-01-31T08:05:09.500Z"),
  env: { HOME: "/home/ops", RAW: "{{paths.base}}", KEY: SECRET },
  git: { branch: "main" },
  system: { arch: "arm64" },
  workspace: { name: "acme" },
};
const resolve = (document, isSecret?) =>
  interpolate(document, sources, isSecret);
const series = (length, first, next) =>
  Object.fromEntries(
    Array.from({ length }, (_, i) => [
      `k${i}`,
      i ? next(`{{k${i - 1}}}`) : first,
    ]),
  );

it.each([
  ["{{ paths.base }}/cache", "/home/ops/acme/cache"],
  ["{{port}}", 8080],
  [":{{port}}", ":8080"],
  ["{{zones}}", ["a", "main"]],
  ["{{zones.1}}", "main"],
  ["{{alias.base}}", "/home/ops/acme"],
  ['{{"eu.example"}}', false],
  ["{{now.date}} {{now.time}}", "2030-01-31 08:05:09"],
  ["{{now.timestamp}}", 1896077109],
  ["{{now.iso8601}}", "2030-01-31T08:05:09Z"],
  ["{{git.branch}}-{{system.arch}}", "main-arm64"],
  ["{{git.remote}}", "origin"],
  ["{{env.RAW}}", "{{paths.base}}"],
  ["{{'{{'}} name }}", "{{ name }}"],
  ["{{'{{port}}'}}", "{{port}}"],
  ["{{{port}}}", "{8080}"],
])("resolves %s", (text, expected) => {
  const { value, faults } = resolve({
    text,
    again: "{{text}}",
    paths: { base: "{{env.HOME}}/{{workspace.name}}" },
    alias: "{{paths}}",
    port: 8080,
    zones: ["a", "{{git.branch}}"],
    git: { remote: "origin" },
    "eu.example": false,
  });
  expect(faults).toEqual([]);
  expect([value.text, value.again]).toEqual([expected, expected]);
});

it.each([
  [{ a: "{{b}}", b: "x{{a}}" }, "cycle: `a` → `b` → `a`."],
  [{ t: { a: "{{t}}" } }, "cycle: `t.a` → `t` → `t.a`."],
  [{ a: "{{b}}", b: "{{c.d}}" }, "`c.d` is not defined: `a` → `b` → `c.d`."],
  [{ a: "{{env.PATH}}" }, "Define that variable"],
  [{ a: "{{env.toString}}" }, "is not defined"],
  [{ a: "{{env}}" }, "is not defined"],
  [{ a: "{{now.year}}" }, "Use `now.date`"],
  [{ a: "x{{t}}", t: {} }, "cannot go inside text"],
  [{ a: "{{ .Values.x }}" }, "literal braces as `{{'{{'}}`"],
  [{ a: "{{open" }, "`{{open` in `a` is not a placeholder"],
])("explains the fault in %j", (document, message) => {
  expect(resolve(document).faults[0].message).toContain(message);
});

it("masks secrets, and all that is made from one", () => {
  const { value, faults } = resolve(
    {
      db: { user: "app", stored: SECRET, password: "cl{{ear" },
      url: "pg://{{db.user}}:{{db.stored}}@host",
      further: "{{url}}?ssl",
      copy: "{{db}}",
      header: "Bearer {{env.KEY}}",
    },
    (path) => path.at(-1) === "password",
  );
  const db = { user: "app", stored: MASK, password: MASK };
  expect(faults).toEqual([]);
  expect(value).toEqual({
    db,
    copy: db,
    url: MASK,
    further: MASK,
    header: MASK,
  });
});

it.each([
  ["text", (name) => name + name],
  ["lists", (name) => [name, name]],
])("stops %s that double, and resolves the rest", (_kind, double) => {
  const { value, faults } = resolve({
    ...series(200, "ha", double),
    fine: "{{git.branch}}",
  });
  expect(faults[0].cause).toBe("large");
  expect(value.fine).toBe("main");
  expect(JSON.stringify(value).length).toBeLessThan(LIMITS.total);
});

it("doubles nothing in a step for each key", () => {
  expect(resolve(series(60, "", (name) => name + name)).value.k59).toBe("");
});

it("bounds the sum of many values that each are allowed", () => {
  const copies = Array(1000).fill("{{big}}");
  const { value, faults } = resolve({ big: "x".repeat(60_000), copies });
  expect(faults[0].cause).toBe("spent");
  expect(JSON.stringify(value).length).toBeLessThan(LIMITS.total * 1.1);
});

it("limits a chain's length, in whatever order its keys come", () => {
  const chain = Object.entries(series(100, "end", (name) => name));
  for (const entries of [chain, chain.toReversed()]) {
    const { value, faults } = resolve(Object.fromEntries(entries));
    expect([value.k63, value.k64]).toEqual(["end", "{{k63}}"]);
    expect(faults).toHaveLength(100 - LIMITS.depth);
  }
});

it("agrees with plain substitution, and fails exactly where that does", () => {
  const name = fc.constantFrom("a", "b", "c", "d", "e");
  const piece = fc.oneof(
    name,
    name.map((key) => `{{${key}}}`),
  );
  const text = fc.array(piece, { maxLength: 3 }).map((all) => all.join(""));
  fc.assert(
    fc.property(fc.dictionary(name, text), (document) => {
      const plain = (key, seen = []) =>
        seen.includes(key) || !(key in document)
          ? "!"
          : document[key].replace(/\{\{(.)\}\}/g, (_, next) =>
              plain(next, [...seen, key]),
            );
      const { value, faults } = resolve(document);
      for (const key of Object.keys(document)) {
        const fails = plain(key).includes("!");
        expect(faults.some(({ path }) => path[0] === key)).toBe(fails);
        expect(value[key]).toBe(fails ? document[key] : plain(key));
      }
    }),
  );
});

it("gives a variable's text back exactly, whatever it holds", () => {
  const text = fc.string({ unit: fc.constantFrom("{{", "}}", "a", "'", "$&") });
  fc.assert(
    fc.property(text, (X) => {
      const document = { a: "<{{env.X}}>", b: "{{a}}" };
      const result = interpolate(document, { ...sources, env: { X } });
      expect(result).toEqual({
        value: { a: `<${X}>`, b: `<${X}>` },
        faults: [],
      });
    }),
  );
});
