import { expect, test } from "../browser/fixtures";
import { ADMIN } from "../production-server";

const [WARM_UP, RUNS] = [20, 500];

const content = `[server]
name = "{{ name | upper }}"
region = "{{ region | default(value="fi-hel1") }}"
memory = {{ memory / 1024 | round(precision=2) }}
tags = "{{ tags | join(sep=",") }}"
{% for disk in disks %}{% if disk.size > 10 %}
[disks.{{ disk.name }}]
size = {{ disk.size }}
{% endif %}{% endfor %}`;

const context = {
  name: "web",
  memory: 3000,
  tags: ["a", "b", "c"],
  disks: [5, 50, 500].map((size) => ({ name: `d${size}`, size })),
};

function spread(times) {
  const sorted = times.slice(WARM_UP).sort((a, b) => a - b);
  const at = (share) => sorted[Math.ceil(RUNS * share) - 1].toFixed(2);
  return `p50 ${at(0.5)} ms | p95 ${at(0.95)} ms`;
}

test("rendering a small template", async ({ server }) => {
  for (const cached of [false, true]) {
    const [inside, overHttp] = [[], []];
    for (let run = 0; run < WARM_UP + RUNS; run++) {
      const start = performance.now();
      const response = await fetch(`${server.url}/config/render`, {
        method: "POST",
        headers: {
          Authorization: `Bearer ${ADMIN.token}`,
          "Content-Type": "application/json",
        },
        body: JSON.stringify({
          language: "tera",
          content: cached ? content : `{# ${run} #}${content}`,
          context,
        }),
      });
      const answer = await response.json();
      overHttp.push(performance.now() - start);
      inside.push(answer.execution_time_ms);
      expect(answer.rendered).toContain("[disks.d500]");
    }
    const name = `Small template, ${cached ? "cached" : "uncached"}`;
    console.log(`${name} | ${spread(inside)} | over HTTP ${spread(overHttp)}`);
  }
});
