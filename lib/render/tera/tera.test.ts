import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { largeFileStorage } from "@/e2e/large-spec";
import { compileTera, renderTera } from ".";
import { RenderError } from "../render-error";

const surroundings = {
  env: { STAGE: "prod" },
  now: new Date("2026-03-01T12:00:00Z"),
  random: () => 0.5,
};
const render = (template, context = {}) =>
  renderTera(template, context, surroundings).text;

test.each([
  ["{{ -2 | abs }}", "2"],
  ["{{ 'a\n\nb' | indent }}", "a\n\n    b"],
  ["{{ 'a\n\nb' | indent(prefix='>', first=true, blank=true) }}", ">a\n>\n>b"],
  ["{{ [1, 2] | join(sep='\\n') }}", "1\n2"],
  [`{{ "it's" | title }}`, "It's"],
  ["{{ 1536 | filesizeformat(binary=true) }}", "1.50 KiB"],
  ["{% if (true or false) and false %}a{% else %}b{% endif %}", "b"],
])("what came after Tera 1.17 works too: %j", (template, text) => {
  expect(render(template)).toBe(text);
});

test("names that mean something to JavaScript or minijinja are plain data", () => {
  const context = JSON.parse(
    '{"__proto__": {"a": 1}, "context": 2, "none": 3, "loop": 4, "o": {}}',
  );
  const template =
    "{{ __proto__.a }}{{ context }}{{ none }}{{ loop }}{{ o.constructor is defined }}{{ namespace is defined }}";
  expect(render(template, context)).toBe("1234falsefalse");
  expect(render("{{ __tera_context }}", { a: 1 })).toBe('{\n  "a": 1\n}');
});

test("text and values come out exactly as they went in", () => {
  const text = fc.string({ unit: "binary" });
  fc.assert(
    fc.property(text, text, (plain, value) => {
      fc.pre(!plain.includes("{"));
      expect(render(`${plain}{{ value }}\r\n`, { value })).toBe(
        `${plain}${value}\r\n`,
      );
    }),
  );
});

test("get_env reads what it is given, and never the process's environment", () => {
  vi.stubEnv("RENDER_TEST", "hidden");
  expect(render("{{ get_env(name='STAGE') }}")).toBe("prod");
  expect(() => render("{{ get_env(name='RENDER_TEST') }}")).toThrow(
    "never reads the server's environment",
  );
  vi.unstubAllEnvs();
});

test("a render that used the time or chance says that it will not repeat", () => {
  const results = [
    "{{ now() | date(format='%F %R') }} {{ now(timestamp=true) }}",
    "{{ get_random(end=10) }}",
    "{% if false %}{{ now() }}{% endif %}now()",
  ].map((template) => renderTera(template, {}, surroundings));
  expect(results).toEqual([
    { text: "2026-03-01 12:00 1772366400", repeatable: false },
    { text: "5", repeatable: false },
    { text: "now()", repeatable: true },
  ]);
});

test.each([
  ["{{ user.nme }}", "`user.nme` is not defined"],
  ["{{ gone | upper }}", "`gone` is not defined"],
  ["{% set a = gone %}", "`gone` is not defined"],
  ["{% if gone == 1 %}{% endif %}", "`gone` is not defined"],
  ["{% for a in gone %}{% endfor %}", "`gone` is not defined"],
  ["{% for a in user %}{% endfor %}", "needs two names"],
  ["{% for a, b in [1] %}{% endfor %}", "needs an object, not an array"],
  ["{{ 1 | upper }}", "given to `upper` must be a string, but is 1"],
  ["{{ 'a' | replace(from='a') }}", "`replace` needs the argument `to`"],
  ["{{ 'a' | default('b') }}", "arguments of `default` need names"],
  ["{{ 'a' | constructor }}", "Tera has no filter `constructor`"],
  ["{{ 'a' * 9 }}", "must be a number, but is a string"],
  ["{{ 1 / 0 }}", "divides by zero"],
  ["{{ 9007199254740991 + 2 }}", "too large to be kept exactly"],
  ["{{ '2026-02-30' | date }}", "`date` cannot read `2026-02-30`"],
  ["{{ 0 | date(format='%Q') }}", "no format `%Q`"],
  ["{{ 0 | date(timezone='Mars') }}", "no time zone `Mars`"],
  ["{{ user.name is matching('(') }}", "not a regular expression"],
  ["{{ throw(message='No port') }}", "No port"],
  ["{{ self::gone() }}", "no macro `gone`"],
  ["{% include 'other.txt' %}", "cannot read other files"],
  ["{% extends 'base' %}", "cannot read other files"],
  ["{% break %}", "belongs inside a `for`"],
  ["{% if user %}\n\n", "no closing `{% endif %}`"],
  ["{% endfor %}", "matches no tag"],
  ["{{ user \n{{ user }}", "no closing `}}`"],
  ["{{ 'a }}", "no closing quote"],
  ["{{ user user }}", "Expected the end of the tag, but found `user`"],
])("%j is refused, with its line", (faulty, reason) => {
  const before = "{# a\nb #}{% macro m() %}\n{% endmacro %}{{ 1 -}}\r\n";
  expect(() => render(before + faulty, { user: { name: "a" } })).toThrow(
    expect.objectContaining({
      line: 4,
      reason: expect.stringContaining(reason),
    }),
  );
});

test("an error inside a macro names the macro's line", () => {
  const template = "{{ self::m() }}\n{% macro m() %}\n{{ a }}{% endmacro %}";
  expect(() => render(template)).toThrow("Line 3: `a` is not defined");
});

test("a fault in a branch that is not taken shows without a context", () => {
  expect(() => compileTera("{% if a %}\n{{ a | uper }}{% endif %}")).toThrow(
    "Line 2: Tera has no filter `uper`.",
  );
});

test("any jumble of Tera's words renders or gets an error of its own", () => {
  const words =
    "{{ }} {% %} {# #} if elif else endif for in endfor set break macro endmacro raw filter endfilter a a.0 loop.index 1 'x' [ ] ( ) , = | ~ - is not and upper self::a";
  const jumble = fc.array(fc.constantFrom(...words.split(" ")));
  fc.assert(
    fc.property(jumble, fc.constantFrom("{{", "{%"), (parts, opening) => {
      const closing = opening === "{{" ? "}}" : "%}";
      try {
        render([opening, ...parts, closing].join(" "), { a: [1] });
      } catch (error) {
        expect(error).toBeInstanceOf(RenderError);
      }
    }),
    { numRuns: 500 },
  );
});

describe("limits", () => {
  const times = (count, body) =>
    `{% for i in range(end=${count}) %}${body}{% endfor %}`;
  const doubling = (start, next) =>
    `{% set a = ${start} %}${times(200, `{% set_global a = ${next} %}`)}`;
  const long = "a".repeat(1_000_000);

  test.each([
    ["a huge range", times(1e12, ""), "too much work"],
    ["loops in loops", times(999, times(999, times(999, ""))), "too much work"],
    ["endless output", times(999, "{{ long }}"), "over 5,000,000 characters"],
    ["a doubling string", doubling("'ab'", "a ~ a"), "over 5,000,000"],
    ["a doubling array", doubling("long", "[a, a]"), "too much work"],
    ["a deepening array", doubling("1", "[a]"), "nested deeper than 100"],
    ["a squaring replace", "{{ long | replace(from='a', to=long) }}", "over"],
    ["a costly pattern", "{{ long is matching('(a?){900}b') }}", "much work"],
    [
      "a macro that never ends",
      "{% macro m() %}{{ self::m() }}{% endmacro %}{{ self::m() }}",
      "too deeply",
    ],
    ["deep brackets", `{{ ${"(".repeat(9999)} }}`, "nested deeper than 20"],
    ["deep tags", "{% if a %}".repeat(9999), "nested deeper than 20"],
    ["a long chain", `{{ 1${" + 1".repeat(9999)} }}`, "too long"],
    ["a long template", `${long}a`, "may have 1,000,000 characters"],
  ])("%s is stopped, and the next render is unharmed", (_, template, why) => {
    expect(() => render(template, { long })).toThrow(why);
    expect(render("{{ a | upper }}", { a: "ok" })).toBe("OK");
  });

  test("a long row of elifs is no trouble", () => {
    const elifs = "{% elif false %}".repeat(5000);
    expect(render(`{% if a %}${elifs}{% else %}last{% endif %}`)).toBe("last");
  });

  test("every entry of the largest file storage can be printed", () => {
    const template =
      "{% for share in shares %}{% for entry in share.acl %}{{ share.path }} {{ entry.target }}({{ entry.permission }})\n{% endfor %}{% endfor %}";
    expect(
      render(template, largeFileStorage(255, 50)).match(/\n/g),
    ).toHaveLength(255 * 50);
  });
});
