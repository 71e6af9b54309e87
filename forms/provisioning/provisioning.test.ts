import { describe, expect, it } from "vitest";
import { merge } from "@/lib/patch/merge";
import { getAt, setAt, toPointer } from "@/lib/patch/path";
import { toDocument, toDraft } from "@/lib/schema/draft";
import { applyEdit } from "@/lib/schema/edits";
import { editsToward } from "@/lib/schema/edits-toward";
import { secretsIn } from "@/lib/schema/secrets";
import { validate } from "@/lib/schema/validate";
import { provisioningForm as form } from ".";
import { effectiveIn } from "./effective";
import { starterSpec } from "./layers";
import { comparisonOf, configurationOf } from "./report";

const { root } = form;
const defaults = { paths: { base: "/srv" }, http: { timeout: 30 } };
const issues = (spec) =>
  validate(root, { defaults, ...spec }, {}).map(
    ({ path, severity, message }) =>
      `${severity} ${toPointer(path)} ${message}`,
  );

it("ranks the layers from the defaults up to the variables", () => {
  const ids = ["defaults", "user", "project", "dotfile", "dev", "prod"];
  const spec = Object.fromEntries(ids.map((id) => [id, { who: id }]));
  const variables = { PROVISIONING_WHO: "me" };
  const trace = effectiveIn({ ...spec, variables }, "dev").trace(["who"]);
  expect([trace.value, ...trace.overrides.map((one) => one.value)]).toEqual([
    "me",
    ...ids.slice(0, -1).toReversed(),
  ]);
});

describe("variables", () => {
  const project = {
    http: { max_retries: 3, use_curl: false },
    "load-balancer": { ports: [80], zones: ["a"], version: "1" },
    wait: "{{http.timeout}}",
    a: { b_c: 1 },
    a_b: { c: 1 },
  };

  it.each([
    ["HTTP_TIMEOUT", "60", "http.timeout", 60],
    ["HTTP_MAX_RETRIES", "0", "http.max_retries", 0],
    ["HTTP_USE_CURL", "TRUE", "http.use_curl", true],
    ["LOAD_BALANCER_PORTS", "80, 443", "load-balancer.ports", [80, 443]],
    ["LOAD_BALANCER_ZONES", '["x,y"]', "load-balancer.zones", ["x,y"]],
    ["LOAD_BALANCER_VERSION", "1.10", "load-balancer.version", "1.10"],
    ["WAIT", "5", "wait", 5],
    ["A__B_C", "2", "a.b_c", 2],
    ["PROVIDERS_UPCLOUD_API_KEY", "k", "providers.upcloud.api_key", "k"],
  ])("%s=%s sets %s", (name, text, key, value) => {
    const spec = { project, variables: { [`PROVISIONING_${name}`]: text } };
    const result = effectiveIn({ defaults, ...spec }, "dev").value;
    expect(getAt(result, key.split("."))).toEqual(value);
    expect(issues(spec)).toEqual([]);
  });

  it.each([
    ["HTTP_TIMEOUT", "1,000", /^error .* must be a number.*it is `1,000`/],
    ["HTTP_TIMEOUT", "", /must be a number.*it is empty/],
    ["HTTP_TIMEOUT", "9007199254740993", /must be a number/],
    ["HTTP_TIMEOUT", 5, /must be text/],
    [
      "HTTP_TIMEOUT",
      "0",
      /PROVISIONING_HTTP_TIMEOUT .*above 0.*provisioning.env/,
    ],
    ["HTTP_USE_CURL", "maybe", /must be `true` or `false`/],
    ["HTTP_TIMOUT", "5", /^warning .*nearest is `PROVISIONING_HTTP_TIMEOUT`/],
    ["A_B_C", "2", /matches `a.b_c` and `a_b.c`.*`PROVISIONING_A__B_C`/],
    ["lower", "2", /use capitals/],
  ])("explains %s=%s", (name, text, message) => {
    const variables = { [`PROVISIONING_${name}`]: text };
    expect(issues({ project, variables })).toEqual([
      expect.stringMatching(message),
    ]);
  });
});

describe("checks", () => {
  it.each([
    [starterSpec()],
    [{ dev: { http: { timeout: "{{env.TIMEOUT}}" } } }],
    [{ dev: { providers: { upcloud: { api_key: "{{env.KEY}}" } } } }],
    [{ dev: { providers: { upcloud: {} } } }],
  ])("pass %j", (spec) => expect(issues(spec)).toEqual([]));

  it.each([
    [
      { defaults: {}, dev: { paths: { base: "/x" } } },
      /^error \/defaults\/paths\/base .*test and prod; .*`config.defaults.toml`/,
    ],
    [{ user: { paths: { base: " " } } }, /\/user\/paths\/base .*every env/],
    [
      { prod: { providers: { upcloud: { zone: "fi-hel1" } } } },
      /\/prod\/providers\/upcloud\/api_key .*affects prod; .*config.prod.toml/,
    ],
    [
      { project: { http: { timeout: -1 } }, dev: { http: { timeout: 1 } } },
      /\/project\/http\/timeout .*above 0. This affects test and prod/,
    ],
    [{ dev: { http: { timeout: "30" } } }, /must be a number/],
    [{ dev: { n: 0, http: { timeout: "{{n}}" } } }, /above 0/],
    [{ dev: { a: ["{{env.X}}{{b}}"] } }, /\/dev\/a\/0 `b` is not defined/],
    [{ dev: { a: [null] } }, /TOML has no null/],
    [{ staging: {} }, /`staging` is not a layer/],
  ])("name the layer to fix in %j", (spec, message) => {
    expect(issues(spec)).toEqual([expect.stringMatching(message)]);
  });
});

describe("secrets", () => {
  const dev = {
    db: { user: "c4", password: "c4nary", password_file: "/run/pw" },
    servers: [{ accessToken: "c4nary" }],
    api_key: "{{env.KEY}}",
    max_tokens: "5",
    url: "pg://{{db.password}}@{{env.HOST}}",
    header: "{{env.CI_TOKEN}}",
  };

  it("are known by their keys, unless they are placeholders", () => {
    const found = [...secretsIn(root, { dev })];
    expect(found.map(({ path }) => toPointer(path))).toEqual([
      "/dev/db/password",
      "/dev/servers/0/accessToken",
    ]);
  });

  it("show in no report, nor does what is made from them", () => {
    const env = { KEY: "c4nary", HOST: "db", CI_TOKEN: "c4nary" };
    const sources = { now: new Date(), env };
    const spec = { defaults, user: { db: { password: "c4nary-old" } }, dev };
    const report = configurationOf(spec, "dev", sources);
    expect(report.resolved).toMatchObject({
      url: "(hidden)",
      db: { user: "c4" },
    });
    const all = [report, comparisonOf(spec, sources)];
    expect(JSON.stringify(all)).not.toContain("c4nary");
  });
});

it("says which environments a change reaches, and what hides it", () => {
  const before = { defaults, prod: { http: { timeout: 60 } } };
  const messages = (path, value) =>
    form
      .consequences(before, setAt(before, path, value), {})
      .map(({ message }) => message);

  expect(messages(["defaults", "http", "timeout"], 45)).toEqual([
    "The change to `http.timeout` in Defaults reaches dev and test. The Prod layer hides it in prod.",
  ]);
  expect(messages(["test"], { a: 1, b: 2, c: 3, d: 4, e: 5 })).toEqual([
    "The change to `a`, `b`, `c` and 2 other keys in Test reaches test.",
  ]);
  expect(messages(["variables"], { PROVISIONING_HTTP_TIMEOUT: "60" })).toEqual([
    "The change to `http.timeout` in Variables reaches dev and test.",
  ]);
});

describe("two people's edits", () => {
  const base = { defaults: { ...defaults, labels: {} } };
  const draft = toDraft(root, base, {});
  const toward = (from, spec) => editsToward(root, from, spec, {});
  const specOf = (edits) =>
    toDocument(root, edits.reduce(applyEdit, draft), {});
  const mine = { ...base, dev: { log: { level: "debug" } } };
  const theirs = { ...base, dev: { log: { "a.b": 1 } } };
  const both = { ...base, dev: { log: { level: "debug", "a.b": 1 } } };

  it("both survive in a table that neither had", () => {
    expect(specOf([...toward(draft, mine), ...toward(draft, theirs)])).toEqual(
      both,
    );
    const refuse = () => expect.unreachable();
    expect(merge(root.shape, { base, mine, theirs }, refuse)).toEqual(both);
  });

  it("survive the removal of the table's only other key", () => {
    const added = toward(draft, mine);
    const removed = toward(added.reduce(applyEdit, draft), base);
    expect(specOf([...added, ...removed])).toEqual(base);
    expect(specOf([...added, ...toward(draft, theirs), ...removed])).toEqual(
      theirs,
    );
  });

  it("leave an empty table that was there", () => {
    const wanted = setAt(base, ["defaults", "http", "timeout"], 1);
    expect(specOf(toward(draft, wanted))).toEqual(wanted);
  });
});
