/** Each expected text is what Tera 1.17.1 itself printed for the template. */
import { expect, test } from "vitest";
import { renderTera } from ".";

const context = {
  name: "world",
  n: 3,
  pi: 3.14159,
  huge: 1e21,
  tiny: 1.5e-7,
  yes: true,
  nothing: null,
  list: [3, 1, 2],
  field: "age",
  html: "<b class='x'>A & \"B\"</b>",
  lines: "one\ntwo",
  time: "2026-07-01T23:30:00.250+02:00",
  user: { name: "web", age: 7 },
  ports: { "80": "http", "443": "https" },
  people: [
    { name: "c", age: 40, team: "ops" },
    { name: "a", age: 9, team: "dev", tags: ["x"] },
    { name: "b", age: 30, team: "ops" },
  ],
};

const CASES = {
  "prints values": [
    [
      "{{ yes }} {{ False }} [{{ nothing }}] {{ n }} {{ pi }} {{ 2.0 }} {{ -3 }}",
      "true false [] 3 3.14159 2 -3",
    ],
    [
      '{{ list }} {{ [list, "a", true] }} {{ user }} {{ huge }} {{ tiny }}',
      "[3, 1, 2] [[3, 1, 2], a, true] [object] 1000000000000000000000 0.00000015",
    ],
    ["{{ html }}\n", "<b class='x'>A & \"B\"</b>\n"],
    ["{{ \"a\\n\" }} {{ 'b\"}}' }} {{ `c'` }}", "a\\n b\"}} c'"],
    [
      '{{ user.name }} {{ user["name"] }} {{ list.1 }} {{ list[0] }} {{ user[field] }} {{ ports[80] }} {{ people.1.tags[0] }}',
      "web web 1 3 7 http x",
    ],
  ],
  "controls white space": [
    [
      "a \n {%- if yes -%} \n b {{- 1 -}} c {#- note -#} d{% endif %}\n",
      "ab1cd\n",
    ],
    [
      "{% raw %} {{ x }} {% if %} {% endraw %}|{% raw -%} y {%- endraw %}",
      " {{ x }} {% if %} |y",
    ],
    [
      '{% block main %}in{% endblock main %}{% include "x" ignore missing %}',
      "in",
    ],
  ],
  calculates: [
    [
      "{{ 1 + 2 * 3 }} {{ (1 + 2) * 3 }} {{ 10 / 2 }} {{ 7 / 2 }} {{ -7 % 3 }} {{ n-1 }} {{ 0.1 + 0.2 }}",
      "7 9 5 3.5 -1 2 0.30000000000000004",
    ],
    [
      "{{ list | length + 1 }} {{ 1 + pi | round }} {{ n / 7 * 100 | round(precision=1) }}",
      "4 4 42.9",
    ],
    ['{{ "v" ~ n ~ "." ~ pi }} {{ name ~ "!" | upper }}', "v3.3.14159 WORLD!"],
    [
      '{{ n > 2 and not yes }} {{ n == 3.0 }} {{ name != "x" }} {{ name or n }} {% if not n == 3 %}no{% endif %}',
      "false true true true ",
    ],
    [
      '{{ 1 in list }} {{ "or" in name }} {{ "age" not in user }} {{ "x" in ["y"] }}',
      "true true false false",
    ],
  ],
  "treats undefined variables": [
    [
      "{% if gone %}a{% elif gone.deep.er %}b{% elif not gone %}c{% else %}d{% endif %}",
      "c",
    ],
    [
      "{% if gone and gone.n > 1 %}a{% elif gone | length %}b{% elif gone or yes %}c{% endif %}",
      "c",
    ],
    [
      '{{ gone | default(value="x") }} {{ user.a.b | default(value=n) }} {{ nothing | default(value=1) }} [{{ "" | default(value=1) }}] {{ gone | default(value="x") | upper }}',
      "x 3 1 [] X",
    ],
    [
      "{{ gone is defined }} {{ gone is undefined }} {{ nothing is defined }} {{ user.name is not defined }} {{ range is defined }}",
      "false true true false false",
    ],
  ],
  loops: [
    [
      "{% for x in list %}{{ loop.index }}{{ loop.index0 }}:{{ x }}{% if loop.first %}<{% endif %}{% if not loop.last %},{% endif %}{% endfor %}",
      "10:3<,21:1,32:2",
    ],
    [
      "{% for key, value in user %}{{ key }}={{ value }};{% endfor %}",
      "age=7;name=web;",
    ],
    [
      '{% for c in field | split(pat="") %}[{{ c }}]{% endfor %}{% for c in name %}{{ c }}.{% endfor %}{% for x in [] %}a{% else %}none{% endfor %}',
      "[][a][g][e][]w.o.r.l.d.none",
    ],
    [
      "{% for i in range(end=9) %}{% if i is odd %}{% continue %}{% endif %}{% if i > 5 %}{% break %}{% endif %}{% for j in list %}{% if j == 1 %}{% break %}{% endif %}{{ j }}{% endfor %}{{ i }} {% endfor %}",
      "30 32 34 ",
    ],
    [
      "{% set sum = 0 %}{% for x in list %}{% set sum = sum + x %}{{ sum }}{% endfor %} {{ sum }}",
      "312 0",
    ],
    [
      '{% for x in list %}{{ seen | default(value="-") }}{% set_global seen = x %}{% set_global n = n + x %}{% endfor %} {{ seen }} {{ n }}',
      "-31 2 9",
    ],
    [
      "{% for x in list %}{% if loop.first %}{% set once = 1 %}{% endif %}{{ once | default(value=0) }}{% endfor %}",
      "100",
    ],
  ],
  "calls macros": [
    [
      '{% macro tag(name, end="/") %}<{{ name }}{{ end }}>{% endmacro tag %}{{ self::tag(name="a") }}{{ self::tag(name=n, end="") | upper }}',
      "<a/><3>",
    ],
    [
      "{% macro down(n) %}{{ n }}{% if n > 0 %}{{ self::other(n=n - 1) }}{% endif %}{% endmacro %}{% macro other(n) %}-{{ self::down(n=n) }}{% endmacro %}{{ self::down(n=3) }}",
      "3-2-1-0",
    ],
    [
      '{% macro m() %}{{ name }}{{ local | default(value="?") }}{% for x in list %}{% set_global t = x %}{% endfor %}{{ t }}{% endmacro %}{% set local = 1 %}{{ self::m() }}{{ t is defined }}',
      "world?2false",
    ],
  ],
  "filters text": [
    [
      '{{ "hELLO wORLD" | lower }} {{ "é" | upper }} {{ "hELLO wORLD" | capitalize }} {{ "foo-bar BAZ" | title }} {{ " a  b c" | wordcount }}',
      "hello world É Hello world Foo-Bar Baz 3",
    ],
    [
      '[{{ " a " | trim }}|{{ " a " | trim_start }}|{{ " a " | trim_end }}|{{ "//a//" | trim_start_matches(pat="/") }}|{{ "//a//" | trim_end_matches(pat="//") }}]',
      "[a|a | a|a//|//a]",
    ],
    [
      '{{ name | truncate(length=2) }} {{ name | truncate(length=2, end="") }} {{ name | truncate }} {{ "👨‍👩‍👧 ab" | truncate(length=3) }}',
      "wo… wo world 👨‍👩‍👧 a…",
    ],
    [
      '{{ "a.b.c" | replace(from=".", to="$&") }} {{ "ab" | replace(from="", to="-") }} {{ lines | split(pat="\\n") }}',
      "a$&b$&c -a-b- [one, two]",
    ],
    [
      "{{ html | escape }} {{ html | escape_xml }} {{ html | safe }} {{ html | striptags }} {{ html | addslashes }}",
      '&lt;b class=&#x27;x&#x27;&gt;A &amp; &quot;B&quot;&lt;&#x2F;b&gt; &lt;b class=&apos;x&apos;&gt;A &amp; &quot;B&quot;&lt;/b&gt; <b class=\'x\'>A & "B"</b> A & "B" <b class=\\\'x\\\'>A & \\"B\\"</b>',
    ],
    [
      '{{ "<p> \n<a> b</a> </p>" | spaceless }} {{ lines | linebreaksbr }} {{ "a<!-- <b> -->c<d" | striptags }}',
      "<p><a> b</a></p> one<br>two ac<d",
    ],
    [
      '{{ "/a b?é=1&x_y~%" | urlencode }} {{ "/a.b" | urlencode_strict }} {{ "-Grüße, 世界! " | slugify }}',
      "/a%20b%3F%C3%A9%3D1%26x_y~% %2Fa%2Eb grusse-shi-jie",
    ],
    [
      '{% filter upper %}a{{ name }}{% endfilter %}{% filter replace(from="a", to="b") %}aa{% endfilter %}',
      "AWORLDbb",
    ],
  ],
  "filters collections": [
    [
      '{{ list | first }} {{ list | last }} {{ list | nth(n=1) }} [{{ [] | first }}{{ list | nth(n=9) }}] {{ list | join(sep=",") }} {{ list | join }}',
      "3 2 1 [] 3,1,2 312",
    ],
    [
      '{{ list | length }} {{ user | length }} {{ "é😀" | length }} {{ list | reverse }} {{ name | reverse }}',
      "3 2 2 [2, 1, 3] dlrow",
    ],
    [
      '{{ [10, 9, 1.5] | sort }} {{ ["b", "B", "a"] | sort }} {{ people | sort(attribute="age") | map(attribute="name") }}',
      "[1.5, 9, 10] [B, a, b] [a, b, c]",
    ],
    [
      '{{ ["a", "A", "b"] | unique }} {{ ["a", "A"] | unique(case_sensitive=true) }} {{ people | unique(attribute="team") | length }}',
      "[a, b] [a, A] 2",
    ],
    [
      "{{ list | slice(start=1) }} {{ list | slice(end=-1) }} {{ list | slice(start=2, end=1) }} {{ list | concat(with=4) | concat(with=[5, 6]) }}",
      "[1, 2] [3, 1] [] [3, 1, 2, 4, 5, 6]",
    ],
    [
      '{{ people | filter(attribute="team", value="ops") | map(attribute="name") }} {{ people | filter(attribute="tags") | map(attribute="tags.0") }}',
      "[c, b] [x]",
    ],
    [
      '{% for team, members in people | group_by(attribute="team") %}{{ team }}:{{ members | length }} {% endfor %}',
      "dev:1 ops:2 ",
    ],
    [
      '{{ user | get(key="name") }} {{ user | get(key="x", default=0) }} {{ list | as_str | length }}',
      "web 0 9",
    ],
    [
      "{{ user | json_encode() }} {{ ports | json_encode(pretty=true) }} {{ [list, nothing] | json_encode(pretty=true) }}",
      '{"age":7,"name":"web"} {\n  "443": "https",\n  "80": "http"\n} [\n  [\n    3,\n    1,\n    2\n  ],\n  null\n]',
    ],
  ],
  "filters numbers": [
    [
      '{{ pi | round }} {{ pi | round(precision=2) }} {{ pi | round(method="ceil", precision=1) }} {{ pi | round(method="floor") }} {{ -2.5 | round }}',
      "3 3.14 3.2 3 -3",
    ],
    [
      '{{ "42" | int }} {{ "0xff" | int(base=16) }} {{ "1.9" | int }} {{ "x" | int }} {{ "1x" | int(default=7) }} {{ pi | int }} {{ " 1e3 " | float }} {{ "x" | float(default=1.5) }}',
      "42 255 1 0 7 3 1000 1.5",
    ],
    [
      '{{ 1 | pluralize }}|{{ 0 | pluralize }}|{{ 2 | pluralize(singular="y", plural="ies") }} {{ 1000 | filesizeformat }} {{ 2048 | filesizeformat }} {{ 123456789 | filesizeformat }}',
      "|s|ies 1000 B 2 KB 117.74 MB",
    ],
  ],
  "formats dates": [
    [
      '{{ 1482720453 | date }} {{ "2026-03-01" | date(format="%A %-d %B %Y, %e %b %y") }} {{ "2026-03-01T05:06:07" | date(format="%T %I%P %j %Z") }}',
      "2016-12-26 Sunday 1 March 2026,  1 Mar 26 05:06:07 05am 060 UTC",
    ],
    [
      '{{ time | date(format="%+ %s %z %.3f %Z") }} {{ time | date(format="%F %R %:z %Z", timezone="America/New_York") }} {{ 0 | date(format="%c", timezone="Asia/Kolkata") }}',
      "2026-07-01T23:30:00.250+02:00 1782941400 +0200 .250 +02:00 2026-07-01 17:30 -04:00 EDT Thu Jan  1 05:30:00 1970",
    ],
    [
      '{{ "2021-01-03" | date(format="%G-%V %g %U %W %u %w %C %D %v %r %k %_m %h %%") }}',
      "2020-53 20 01 00 7 0 20 01/03/21  3-Jan-2021 12:00:00 AM  0  1 Jan %",
    ],
  ],
  "tests values": [
    [
      "{{ n is odd }} {{ n is even }} {{ n is divisibleby(3) }} {{ n is number }} {{ n is string }} {{ user is object }} {{ list is iterable }} {{ name is iterable }}",
      "true false true true false true true false",
    ],
    [
      '{{ name is starting_with("wo") }} {{ name is not ending_with("d") }} {{ list is containing(2) }} {{ user is containing("age") }} {{ name is matching("^w.+d$") }} {{ name is matching("(?i)RL") }}',
      "true false true true true true",
    ],
  ],
  "calls functions": [
    [
      '{{ range(end=3) }} {{ range(start=2, end=9, step_by=3) }} {{ get_env(name="NOT_SET", default="x") }} {{ get_random(start=4, end=5) }}',
      "[0, 1, 2] [2, 5, 8] x 4",
    ],
  ],
};

test.each(Object.entries(CASES))("a template %s as Tera does", (_, cases) => {
  const surroundings = { env: {}, now: new Date(0), random: () => 0.5 };
  for (const [template, text] of cases)
    expect
      .soft(renderTera(template, context, surroundings).text, template)
      .toBe(text);
});
