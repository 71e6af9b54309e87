import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { located, openForm } from "@/e2e/form-editor";
import { same } from "@/lib/patch/shape";
import { describeChanges } from "@/lib/schema/describe";
import { validate } from "@/lib/schema/validate";
import { applicationForm, projectConfigForm } from ".";
import { patchProbe } from "./probe";
import { checkSchedule, describeSchedule } from "./schedule";

const { root } = projectConfigForm;
const open = (config) => openForm(root, { config });
const issues = (config) => validate(root, { config }, {});
const REFERENCE = `secret://${"a".repeat(24)}`;

const NINE_UNSET = {
  size: "",
  port: null,
  replicas: null,
  enableBasicAuth: null,
  env: null,
  deployJob: null,
  workerJobs: null,
  scheduledJobs: null,
};

describe("inheriting", () => {
  test("Nine's spellings of unset are valid, and no edit", () => {
    const form = open(NINE_UNSET);
    expect(form.issues()).toEqual([]);
    expect(form.patch()).toEqual({});
    expect(same(root.shape, { config: NINE_UNSET }, {})).toBe(true);

    form.set("config port", 3000);
    expect(describeChanges(root, { config: NINE_UNSET }, form.spec())).toEqual([
      expect.objectContaining({ pointer: "/config/port", after: "3000" }),
    ]);
  });

  test("zero replicas and basic auth turned off are values", () => {
    const form = open({})
      .set("config replicas", 0)
      .set("config enableBasicAuth view", "off");
    const config = { replicas: 0, enableBasicAuth: false };
    expect(form.patch()).toEqual({ config });
    expect(describeChanges(root, {}, form.spec())).toHaveLength(2);
  });

  test("choosing to inherit again removes the value", () => {
    const form = open({ size: "mini", enableBasicAuth: false, port: 80 })
      .set("config size")
      .set("config enableBasicAuth view");
    expect(form.patch()).toEqual({
      config: { size: null, enableBasicAuth: null },
    });
  });

  test("what Nine fills in by default is no edit", () => {
    const job = { name: "migrate", command: "rake db:migrate" };
    const filled = { ...job, retries: 0, timeout: "5m0s" };
    const written = { config: { deployJob: job, workerJobs: [job] } };
    const stored = {
      config: { deployJob: filled, workerJobs: [{ ...job, size: "micro" }] },
      buildpackStack: "heroku",
      dockerfileBuild: { enabled: false },
      paused: false,
    };
    expect(same(applicationForm.root.shape, written, stored)).toBe(true);
  });

  test("neither form throws on a malformed spec", () => {
    const keys = Object.keys(root.fields.config.fields);
    const config = fc.dictionary(fc.constantFrom(...keys), fc.jsonValue());
    const top = fc.constantFrom(...Object.keys(applicationForm.root.fields));
    const spec = fc
      .tuple(config, fc.dictionary(top, fc.jsonValue()))
      .map(([config, rest]) => ({ config, ...rest }));
    fc.assert(
      fc.property(spec, spec, (before, after) => {
        for (const form of [applicationForm, projectConfigForm]) {
          expect(openForm(form.root, before).patch()).toEqual({});
          openForm(form.root, before).reach(after).issues();
          form.consequences(before, after, { live: true });
          form.checks(after, {});
          form.summarize(after);
        }
      }),
      { numRuns: 40 },
    );
  });
});

describe("variables", () => {
  const secret = { name: "KEY", value: REFERENCE, sensitive: true };

  test("a secret is never put into words", () => {
    const replaced = { ...secret, value: `secret://${"b".repeat(24)}` };
    const specs = [[], [secret], [replaced]].map((env) => ({
      config: { env },
    }));
    const words = JSON.stringify([
      describeChanges(root, specs[0], specs[1]),
      describeChanges(root, specs[1], specs[2]),
    ]);
    expect(words).toContain("`KEY` is a secret");
    expect(words).not.toContain("secret://");
  });

  test("a secret that becomes plain needs a new value", () => {
    const form = open({ env: [secret] }).set("config env 0 sensitive", false);
    expect(located(form.issues())).toEqual(["error /config/env/0/value"]);
    expect(form.set("config env 0 value", "public").issues()).toEqual([]);
  });

  test("an empty value is a value, and a name is used once", () => {
    const variable = { name: "DEBUG", value: "" };
    expect(issues({ env: [variable] })).toEqual([]);
    expect(located(issues({ env: [variable, variable] }))).toEqual([
      "error /config/env/1/name",
    ]);
  });

  test.each([
    ["SECRET_KEY_BASE", "abc", 1],
    ["DATABASE_URL", "postgres://shop:abc@db/shop", 1],
    ["DATABASE_URL", "postgres://db/shop", 0],
    ["TOKEN_LIFETIME", "60", 0],
  ])("a plain %s of %s gets %i warnings", (name, value, warnings) => {
    const spec = { config: { env: [{ name, value }] } };
    expect(projectConfigForm.checks(spec, {})).toHaveLength(warnings);
  });
});

describe("the health probe", () => {
  const httpGet = { path: "/up" };
  const probe = { httpGet, periodSeconds: 30 };

  test.each([
    ["unset leaves it alone", probe, {}, probe],
    ["set creates it", undefined, { path: " /up " }, { httpGet }],
    ["set keeps the rest", { httpGet }, { periodSeconds: 30 }, probe],
    ["a blank path clears", probe, { path: " " }, { periodSeconds: 30 }],
    ["a period of 0 clears", probe, { periodSeconds: 0 }, { httpGet }],
    [
      "clearing both removes it",
      probe,
      { path: "", periodSeconds: -1 },
      undefined,
    ],
    ["clearing nothing is no change", undefined, { path: "" }, undefined],
  ])("%s", (_, before, patch, after) => {
    expect(patchProbe(before, patch)).toEqual(after);
  });

  test("the form sets and clears it, and keeps what it does not know", () => {
    const form = open({ healthProbe: { httpGet: { ...httpGet, port: 81 } } });
    form.set("config healthProbe view path", "/ready");
    expect(form.spec().config.healthProbe).toEqual({
      httpGet: { path: "/ready", port: 81 },
    });
    expect(form.set("config healthProbe view path").spec()).toEqual({});
  });

  test("a period of 0 in the form is an error, not a removal", () => {
    const form = open({ healthProbe: probe });
    form.set("config healthProbe view periodSeconds", 0);
    expect(form.issues()).toMatchObject([{ message: "Enter at least 1." }]);
  });

  test("a URL in place of a path is offered a fix", () => {
    const healthProbe = { httpGet: { path: "https://shop.test/up" } };
    expect(issues({ healthProbe })).toMatchObject([
      {
        address: ["config", "healthProbe", "view", "path"],
        fix: { value: "/up" },
      },
    ]);
  });
});

describe("jobs", () => {
  test.each([
    [{ timeout: "1m", retries: 5 }, []],
    [{ timeout: "0.5h" }, []],
    [{ timeout: "59s" }, ["timeout"]],
    [{ timeout: "30m1s" }, ["timeout"]],
    [{ timeout: "5" }, ["timeout"]],
    [{ retries: 6 }, ["retries"]],
  ])("%j is refused at %j", (limits, fields) => {
    const deployJob = { name: "migrate", command: "migrate", ...limits };
    expect(issues({ deployJob }).map(({ path }) => path.at(-1))).toEqual(
      fields,
    );
  });

  test.each([
    ["30 3 * * *", "at 03:30"],
    ["*/15 * * * *", "every 15 minutes"],
    ["0 9 * * mon-FRI", "at 09:00, Monday through Friday"],
    ["@hourly", "every hour"],
    ["0 9 * *", "on the schedule `0 9 * *`"],
  ])("%s reads as %s", (schedule, sentence) => {
    expect(describeSchedule(schedule)).toBe(sentence);
  });

  test.each([
    ["0 0 3 * * *", /five fields/],
    ["@reboot", /five fields/],
    ["60 * * * *", /minute.*0 to 59/],
    ["1,,2 * * * *", /minute/],
    ["0 0 L * *", /day of the month/],
    ["0 17-9 * * *", /backwards/],
    ["*/0 * * * *", /at least 1/],
    ["0 0 30 feb *", /never runs/],
  ])("the schedule %s is questioned", (schedule, message) => {
    expect([...checkSchedule(schedule)][0].message).toMatch(message);
  });
});
