import { expect, test } from "vitest";
import { readBlueprint } from "@/lib/blueprints/read";
import { wizardForm } from "./form";
import { findingsOf, progressOf } from "./progress";
import { inputsNaming, sourcesOf } from "./sources";

const { value: blueprint, problems } = readBlueprint(
  `
name: site
title: Site
steps:
  - id: basics
    title: Basics
    inputs:
      bucket: { type: string, title: Bucket, default: "{{deployment.name}}" }
      logs: { type: string, default: "{{answers.bucket}}-logs" }
      region: { type: string, default: "{{defaults.region}}" }
      days:
        type: integer
        minimum: 1
        default: { $if: { environment: prod }, then: 90, else: 7 }
      restricted: { type: boolean, default: false }
  - id: networks
    title: Networks
    when: { answers.restricted: true }
    inputs:
      network: { type: string, title: Network }
checks:
  - networks: answers.network
components:
  - name: bucket
    title: Bucket
    resources:
      - { id: it, name: "{{answers.bucket}}", kind: bucket, spec: {} }
  - name: open
    title: Public
    selection: optional
    when: { answers.restricted: false }
    conflicts: { closed: { because: It is one or the other. } }
    outputs: { a: { value: 1 } }
  - name: closed
    title: Private
    selection: optional
    when: { answers.restricted: false }
    outputs: { a: { value: 1 } }
`,
  () => undefined,
  () => [],
);
if (!blueprint) throw new Error(JSON.stringify(problems));

const setting = (environment, region, origin) => ({
  scope: { deployment: { name: "shop" }, environment, defaults: { region } },
  origins: [{ path: ["region"], origin }],
});
const settings = {
  workspace: setting(undefined, "north", "workspace"),
  prod: setting("prod", "south", "prod"),
};
const progress = (spec) => progressOf(blueprint, settings, spec);
const faults = (spec) =>
  findingsOf(blueprint, wizardForm(blueprint), progress(spec), spec).map(
    ({ path, message }) => `${path}: ${message}`,
  );

test("steps come and go with earlier answers", () => {
  const ids = (spec) => progress(spec).steps.map(({ id }) => id);
  expect(ids({})).toEqual(["basics", "components", "review"]);
  expect(ids({ restricted: true })).toEqual(["basics", "networks", "review"]);
});

test("only what is asked is judged, by its schema and by the blueprint's checks", () => {
  expect(faults({ network: 5 })).toEqual([]);
  expect(faults({ restricted: true, days: 0 }).sort()).toEqual([
    expect.stringMatching(/^days: /),
    expect.stringMatching(/^network: /),
  ]);
  expect(faults({ restricted: true, network: "10.0.0.1/8" })).toEqual([
    expect.stringContaining("The network is `10.0.0.0/8`"),
  ]);
  expect(faults({ components: ["open", "closed"] })).toEqual([
    expect.stringMatching(/^components: .*It is one or the other/),
  ]);
});

test("each default names where it comes from, in the chosen environment", () => {
  const defaults = (spec) =>
    progress(spec).inputs.map(
      ({ key, value }) =>
        `${value} ${sourcesOf(blueprint, progress(spec), key)}`,
    );
  expect(defaults({})).toEqual([
    "shop the deployment's name",
    'shop-logs "Bucket"',
    "north the workspace's defaults",
    "7 the blueprint",
    "false the blueprint",
  ]);
  expect(defaults({ $environment: "prod" }).slice(2, 4)).toEqual([
    "south the prod defaults",
    "90 the blueprint, for prod",
  ]);
});

test("a resource leads back to the answer that names it, and to no look-alike", () => {
  const resource = { component: "bucket", name: "shop" };
  expect(inputsNaming(progress({ region: "shop" }), resource)).toEqual([
    "bucket",
  ]);
});
