import { fork } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { PENDING } from "@/lib/blueprints/scope";
import { resumeInterruptedChanges } from "@/lib/server/changes/run";
import { db } from "@/lib/server/db/database";
import { timestamp } from "@/lib/server/db/values";
import { resumeInterruptedRuns } from "@/lib/server/deployments/run";
import { log } from "@/lib/server/log";
import { settings } from "@/lib/server/settings";
import {
  addMember,
  addWorkspace,
  fails,
  ON_POSTGRES,
  pointers,
  skipTime,
  startFormwork,
  succeeds,
  unique,
} from "./harness";
import { addBlueprint, reaches, startDeployment } from "./harness/deployments";
import { DENIED } from "./harness/s3";
import { corsRule, expiry } from "./harness/specs";
import { addSite, bucketComponent, FOUND, NOTE, STACK } from "./harness/stack";

const { admin, instance, workspace } = await startFormwork();
await addBlueprint(workspace, STACK);

const FIRST_RUN = [
  "PUT base",
  "PUT base tags",
  "PUT shared cors",
  "PUT shared tags",
  "PUT top",
  "PUT top tags",
];
const SECOND = { answers: { note: "second", extra: true } };
const SECOND_RUN = [
  "PUT base tags",
  "PUT shared tags",
  "PUT top tags",
  "PUT extra",
  "PUT extra tags",
];
const DAYS_LATER = 2 * 24 * 60 * 60_000;

const bucketOf = (write) => write.split(" ")[1];
const tasksIn = ({ run }, state) =>
  run.tasks.filter((task) => task.state === state).map(({ key }) => key);

async function deployed(more = {}) {
  const site = await addSite(workspace);
  await site.deploy(more);
  await reaches(site, "succeeded");
  return site;
}

async function drafted() {
  const site = await addSite(workspace);
  await succeeds(workspace.post("/deployment-drafts", site.request));
  return site;
}

/** The first run, stopped where it would make `top`. */
async function failedAtTop() {
  const site = await addSite(workspace);
  site.s3.fail({ method: "PUT", bucket: site.of("top") }, DENIED);
  await site.deploy();
  await reaches(site, "failed");
  return site;
}

async function rollBack(site, state = "rolled-back") {
  await succeeds(site.post(`/rollback${site.confirm}`));
  return reaches(site, state);
}

async function allRows() {
  const tables = ["deployments", "runs", "resources", "changes", "secrets"];
  return Promise.all(
    [...tables, "audit", "events", "deploymentRequests"].map((table) =>
      db().selectFrom(table).selectAll().execute(),
    ),
  );
}

describe.concurrent("a run", () => {
  test("goes by dependencies, hands outputs on, and is healthy until it drifts", async () => {
    const site = await deployed();
    expect(site.writes()).toEqual(FIRST_RUN);
    expect(site.live("top").tags.on).toBe(site.of("shared"));
    expect(site.live("shared")).toEqual({
      cors: [corsRule("theirs"), corsRule("ours")],
      tags: { note: "first", owner: "them" },
    });

    expect((await succeeds(site.get("/health"))).state).toBe("healthy");
    site.s3.edit(site.of("base"), { tags: { by: "others" } });
    site.s3.removeBucket(site.of("top"));
    const { state, checks } = await succeeds(site.get("/health"));
    expect(state).toBe("unhealthy");
    expect(checks.map(({ detail }) => detail)).toEqual([
      "It was changed outside Formwork.",
      undefined,
      "It no longer exists at its provider.",
    ]);
  });

  test("makes independent components side by side, and holds them in the plan's order", async () => {
    const site = await addSite(workspace, {
      components: [
        bucketComponent("base"),
        bucketComponent("extra"),
        bucketComponent("top", { requires: "base" }),
      ],
    });
    const [base, extra] = ["base", "extra"].map((part) =>
      site.s3.hold({ method: "PUT", bucket: site.of(part) }),
    );
    await site.deploy();
    await Promise.all([base.reached, extra.reached]);
    await fails(site.post("/runs", {}), 409, "conflict");
    await fails(site.delete(), 409, "conflict");

    base.release();
    await vi.waitFor(
      () => expect(site.live("top")?.tags).toBeDefined(),
      30_000,
    );
    expect(site.live("extra")).toBeUndefined();
    extra.release();
    const { run, resources } = await reaches(site, "succeeded");
    expect(resources).toEqual(run.plan.resources.map(({ name }) => name));
  });

  test("is torn down by the dependencies of its latest blueprint", async () => {
    const add = (name, ...components) =>
      addBlueprint(workspace, { name, inputs: NOTE, components });
    const blueprint = await add(undefined, bucketComponent("top"));
    const deployment = await startDeployment(workspace, { blueprint });
    await reaches(deployment, "succeeded");
    const top = bucketComponent("top", { requires: "base" });
    await add(blueprint, top, bucketComponent("base"));
    await succeeds(deployment.post("/runs", {}));
    await reaches(deployment, "succeeded");
    const plan = await succeeds(deployment.post("/teardown?dryRun=true"));
    expect(plan.resources.map(({ name }) => name)).toEqual([
      `${deployment.name}-top`,
      `${deployment.name}-base`,
    ]);
  });

  test("fails a task when a value that was pending turns out to be of no use", async () => {
    const outputs = { odd: { value: "At {{resources.it.facts.nothing}}" } };
    const site = await addSite(workspace, {
      components: [bucketComponent("base", { outputs })],
    });
    await site.deploy();
    const failed = await reaches(site, "failed");
    expect(tasksIn(failed, "failed")).toEqual(["check:base"]);
    expect(failed.run.failure).toContain("has no value");
    expect((await succeeds(site.get("/health"))).state).toBe("unhealthy");
  });

  test("plans only the difference when reopened, keeps edits by hand, and removes last", async () => {
    const site = await deployed({ answers: { extra: true } });
    await succeeds(site.resource("base").patch("", { tags: { by: "hand" } }));
    await succeeds(site.resource("top").patch("", { tags: { on: "hand" } }));
    const same = await succeeds(site.post("/runs?dryRun=true", {}));
    expect(same.resources.map(({ action }) => action)).toEqual(
      Array(4).fill("none"),
    );

    const from = site.s3.writes.length;
    const answers = { note: "second", extra: null };
    await fails(site.post("/runs", { answers }), 409, "confirmation-required");
    await succeeds(site.post(`/runs${site.confirm}`, { answers }));
    await reaches(site, "succeeded");
    expect(site.writes(from)).toEqual([
      ...SECOND_RUN.slice(0, 3),
      "DELETE extra",
    ]);
    expect(site.live("base").tags).toEqual({ note: "second", by: "hand" });
    expect(site.live("top").tags).toEqual({ note: "second", on: "hand" });
  });

  test("gives back what it overwrote in another's resource, once it no longer asks for it", async () => {
    const tags = { note: "{{answers.note}}" };
    const site = await addSite(workspace, {
      inputs: { note: { type: "string", optional: true } },
      components: [
        bucketComponent("shared", {
          resource: { extend: true, spec: { tags } },
        }),
      ],
    });
    await site.deploy({ answers: { note: "ours" } });
    await reaches(site, "succeeded");
    await succeeds(site.post("/runs", { answers: { note: null } }));
    await reaches(site, "succeeded");
    expect(site.live("shared")).toEqual(FOUND);
  });

  test("is torn down in reverse, and stops at a bucket that holds objects", async () => {
    const site = await deployed();
    await succeeds(site.resource("shared").patch("", { tags: { by: "hand" } }));
    site.s3.addObjects(site.of("base"), [{ key: "precious" }]);
    const from = site.s3.writes.length;
    await fails(site.post("/teardown"), 409, "confirmation-required");
    await succeeds(site.post(`/teardown${site.confirm}`));

    const { run, outputs } = await reaches(site, "failed");
    expect(run.failure).toMatch(/empty/i);
    expect(site.writes(from).map(bucketOf)).toEqual([
      "top",
      "shared",
      "shared",
    ]);
    expect(site.live("base")).toEqual({ tags: { note: "first" } });
    expect(site.live("shared")).toEqual({
      ...FOUND,
      tags: { ...FOUND.tags, by: "hand" },
    });
    expect(outputs.map(({ component }) => component)).toEqual(["base"]);
    await fails(site.post(`/rollback${site.confirm}`), 409, "conflict");

    site.s3.addBucket(site.of("base"), site.live("base"));
    await succeeds(site.post("/retry"));
    expect(await reaches(site, "torn-down")).toMatchObject({
      resources: [],
      outputs: [],
    });
    expect(site.live("base")).toBeUndefined();
  });

  test("frees its name and its resources' names when it is torn down", async () => {
    const request = {
      name: "nightly",
      blueprint: "backups",
      connection: "local",
      answers: { bucket: "nightly", retentionDays: 7 },
    };
    const nightly = await startDeployment(workspace, request);
    await reaches(nightly, "succeeded");
    await fails(workspace.post("/deployments", request), 409, "already-exists");
    await succeeds(nightly.post("/teardown?confirm=nightly"));
    await reaches(nightly, "torn-down");
    await fails(nightly.post("/teardown?confirm=nightly"), 409, "conflict");

    await startDeployment(workspace, request);
    expect((await reaches(nightly, "succeeded")).resources).toEqual([
      "nightly",
    ]);
  });

  test("keeps the connection that it names, and can put a resource on another", async () => {
    const site = await addSite(workspace, {
      inputs: { ...NOTE, other: { type: "string" } },
      components: [
        bucketComponent("base", {
          resource: { connection: "{{answers.other}}" },
        }),
      ],
    });
    const own = { name: unique("folder"), provider: "local" };
    await succeeds(workspace.post("/connections", own));
    const request = { ...site.request, connection: own.name };
    await succeeds(workspace.post("/deployment-drafts", request));
    const missing = { answers: { other: "missing" } };
    expect((await fails(site.post("/runs", missing), 422)).detail).toContain(
      "Connection missing: It does not exist.",
    );

    const answers = { other: site.request.connection };
    await succeeds(site.post("/runs", { answers }));
    await reaches(site, "succeeded");
    expect(site.writes()).toEqual(FIRST_RUN.slice(0, 2));
    await fails(workspace.delete(`/connections/${own.name}`), 409, "in-use");
    await succeeds(site.post(`/teardown${site.confirm}`));
    await reaches(site, "torn-down");
    await succeeds(workspace.delete(`/connections/${own.name}`));
  });

  test("is started once when two are submitted at once", async () => {
    const site = await addSite(workspace);
    const twice = async (send) => {
      const held = site.s3.hold({ method: "PUT" });
      const replies = await Promise.all([send(), send()]);
      held.release();
      await reaches(site, "succeeded");
      return replies.map(({ status }) => status).sort();
    };
    expect(
      await twice(() => workspace.post("/deployments", site.request)),
    ).toEqual([202, 409]);
    expect(await twice(() => site.post("/runs", SECOND))).toEqual([202, 409]);
    expect(site.writes()).toEqual([...FIRST_RUN, ...SECOND_RUN]);
  });

  test("is not started again by a request that repeats its Idempotency-Key", async () => {
    const site = await addSite(workspace);
    const at = `/deployments/${site.name}`;
    async function thrice(path, body, state) {
      const keyed = workspace.with({ "idempotency-key": path });
      const send = () => succeeds(keyed.post(path, body));
      await Promise.all([send(), send()]);
      const { run } = await reaches(site, state);
      expect((await send()).run).toEqual(run);
    }
    const keyed = workspace.with({ "idempotency-key": "/deployments" });
    const wrong = { ...site.request, answers: { note: 1 } };
    await fails(keyed.post("/deployments", wrong), 422);

    await thrice("/deployments", site.request, "succeeded");
    const reused = await fails(keyed.post(`${at}/runs`, SECOND), 422);
    expect(reused.detail).toContain("Idempotency-Key");
    site.s3.fail({ method: "PUT", bucket: site.of("top"), times: 2 }, DENIED);
    await thrice(`${at}/runs`, SECOND, "failed");
    await thrice(`${at}/retry`, undefined, "failed");
    await thrice(`${at}/rollback`, undefined, "rolled-back");
    await thrice(`${at}/teardown${site.confirm}`, undefined, "torn-down");
    expect((await succeeds(site.get("/runs"))).items).toHaveLength(3);
  });
});

describe("before anything runs", () => {
  test("preflight names what is taken, and credentials that do not work", async () => {
    const site = await addSite(workspace);
    site.s3.addBucket(site.of("base"));
    const taken = { name: site.of("top"), kind: "bucket", connection: "local" };
    await succeeds(workspace.post("/resources", { ...taken, spec: {} }));
    const before = await allRows();
    const faults = async () => {
      const { plan } = await fails(
        workspace.post("/deployments", site.request),
        422,
      );
      return plan.preflight
        .filter(({ ok }) => !ok)
        .map(({ subject, message }) => `${subject}: ${message}`);
    };
    expect(await faults()).toEqual([
      expect.stringMatching(/-base: .* already exists at the provider/),
      expect.stringMatching(/-top: A resource named .* exists/),
    ]);

    const code = "SignatureDoesNotMatch";
    site.s3.fail({ times: Infinity }, { ...DENIED, code });
    expect((await faults())[0]).toMatch(/^Connection .*secret/i);
    expect(site.writes()).toEqual([]);
    expect(await allRows()).toEqual(before);
  });

  test.each([
    [
      { answers: { note: 1, extra: "yes" } },
      ["/answers/note", "/answers/extra"],
    ],
    [{ answers: { other: 1 } }, ["/answers/other"]],
    [{ answers: { components: ["other"] } }, ["/answers/components"]],
    [{ answers: { note: `a secret://${"0".repeat(24)}` } }, ["/answers/note"]],
    [{ answers: { note: PENDING } }, ["/answers/note"]],
    [{ connection: "other" }, ["/connection"]],
    [{ blueprint: "other" }, ["/blueprint"]],
  ])("%j is refused with a pointer", async (given, expected) => {
    const request = { name: "bad", blueprint: "stack", connection: "local" };
    const reply = workspace.post("/deployments", { ...request, ...given });
    expect(pointers(await fails(reply, 422))).toEqual(expected);
  });
});

describe.concurrent("when a write fails", () => {
  // Slow, and about the provider. The tests after it cover the same queries.
  test.skipIf(ON_POSTGRES).each([
    ["first", FIRST_RUN],
    ["second", SECOND_RUN],
  ])(
    "each in turn in the %s run, rollback leaves all as it was, and retry repeats nothing",
    async (note, writes) => {
      const site = note === "first" ? await drafted() : await deployed();
      const submit = () => site.post("/runs", note === "first" ? {} : SECOND);
      const buckets = (some) => [...new Set(some.map(bucketOf))];
      const seen = async () => {
        const { outputs, resources } = await succeeds(site.get());
        return { outputs, resources, ...(await site.state()) };
      };
      async function failsAt(write, start) {
        const [method, bucket, part] = write.split(" ");
        site.s3.fail({ method, bucket: site.of(bucket), part }, DENIED);
        await succeeds(start());
        expect(tasksIn(await reaches(site, "failed"), "failed")).toEqual([
          `resource:${site.of(bucket)}`,
        ]);
        return buckets(writes).slice(0, buckets(writes).indexOf(bucket));
      }

      const before = await seen();
      for (const write of writes) {
        const done = await failsAt(write, submit);
        const from = site.s3.writes.length;
        await rollBack(site);
        expect(await seen(), write).toEqual(before);
        expect(buckets(site.writes(from)), write).toEqual(done.toReversed());
      }

      let start = submit;
      let done = [];
      for (const write of [...writes, undefined]) {
        const from = site.s3.writes.length;
        const earlier = done;
        if (write) done = await failsAt(write, start);
        else await succeeds(start()).then(() => reaches(site, "succeeded"));
        const written = buckets(site.writes(from));
        expect(written.filter((one) => earlier.includes(one))).toEqual([]);
        start = () => site.post("/retry");
      }
      for (const part of buckets(writes)) {
        expect(site.live(part).tags.note).toBe(note);
      }
    },
  );

  test("rollback keeps what others edited, before the run and after it", async () => {
    const site = await addSite(workspace);
    const shared = site.of("shared");
    site.s3.edit(shared, { tags: { ...FOUND.tags, before: "outside" } });
    site.s3.fail({ method: "PUT", bucket: site.of("top") }, DENIED);
    await site.deploy();
    await reaches(site, "failed");
    await succeeds(site.resource("shared").patch("", { tags: { by: "hand" } }));
    const tags = { ...site.live("shared").tags, note: "outside" };
    site.s3.edit(shared, { tags });

    const { run } = await rollBack(site);
    expect(site.live("shared")).toEqual({
      cors: FOUND.cors,
      tags: { owner: "them", before: "outside", by: "hand", note: "outside" },
    });
    expect(JSON.stringify(run.tasks)).toContain("left as it is");
  });

  test("rollback keeps a new resource that someone has edited, until they let go", async () => {
    const site = await failedAtTop();
    await fails(site.post("/rollback"), 409, "confirmation-required");
    await succeeds(site.resource("base").patch("", { tags: { by: "hand" } }));
    expect((await rollBack(site, "failed")).run.failure).toContain("was kept");
    await fails(site.post("/retry"), 409, "conflict");

    await succeeds(site.resource("base").delete());
    expect(tasksIn(await rollBack(site), "failed")).toEqual([
      `resource:${site.of("top")}`,
    ]);
    expect(site.live("base").tags.by).toBe("hand");
  });

  test("rollback does not claim a bucket that could not be taken back, even after a retry", async () => {
    const site = await addSite(workspace);
    site.s3.fail({ method: "PUT", part: "tags" }, DENIED);
    site.s3.fail({ method: "DELETE" }, DENIED);
    await site.deploy();
    await reaches(site, "failed");
    await succeeds(site.post("/retry"));
    await reaches(site, "failed");
    expect(tasksIn(await rollBack(site, "failed"), "stands")).toEqual([
      `resource:${site.of("base")}`,
    ]);
  });

  test("a run that is told to rolls itself back", async () => {
    const site = await addSite(workspace);
    const before = await site.state();
    site.s3.fail({ method: "PUT", skip: 5 }, DENIED);
    await site.deploy({ onFailure: "roll-back" });
    const { run } = await reaches(site, "rolled-back");
    expect(run.failure).toContain(`Create ${site.of("top")}`);
    expect(await site.state()).toEqual(before);
  });

  test("a retry does not overwrite what was edited since the review", async () => {
    const site = await deployed();
    site.s3.fail({ method: "PUT" }, DENIED);
    await succeeds(site.post("/runs", SECOND));
    await reaches(site, "failed");
    await succeeds(site.resource("base").patch("", { tags: { note: "hand" } }));
    await succeeds(site.post("/retry"));
    expect((await reaches(site, "failed")).run.failure).toContain(
      "has changed since this run was reviewed",
    );
    expect(site.live("base").tags.note).toBe("hand");
  });

  test("a change that is made while its requester loses their rights can be rolled back", async () => {
    const editor = await addMember(workspace, "editor");
    const site = await addSite(workspace);
    const before = await site.state();
    site.s3.before({ method: "PUT" }, () =>
      workspace.patch(`/members/${editor.email}`, { role: "viewer" }),
    );
    await site.deploy({}, editor.workspace);
    await reaches(site, "failed");
    expect(site.writes()).toEqual(FIRST_RUN.slice(0, 2));
    await rollBack(site);
    expect(await site.state()).toEqual(before);
  });
});

describe("approval", () => {
  async function addTeam(rule, definition?) {
    const team = await addWorkspace(admin.api);
    await addBlueprint(team, STACK);
    const site = await addSite(team, definition);
    const setRule = (rule, on = team) =>
      succeeds(on.put("/approval-rule", rule));
    await setRule(rule);
    const colleague = await addMember(team, "editor");
    const approve = (query = "") => site.as(colleague).post(`/approve${query}`);
    return { team, site, colleague, approve, setRule };
  }
  const ONE = { approvals: 1, scope: "all" };

  test("is not for authors, even if someone else submits their answers again", async () => {
    const { team, site, colleague, approve } = await addTeam(ONE);
    await site.deploy();
    await reaches(site, "awaiting-approval");
    await fails(site.post("/approve"), 403);
    await succeeds(site.as(colleague).post("/runs", {}));
    await fails(site.post("/approve"), 403);
    await fails(approve(), 403);
    expect(site.writes()).toEqual([]);

    await succeeds(site.as(await addMember(team, "editor")).post("/approve"));
    await reaches(site, "succeeded");
  });

  test("starts over when live state changes, and does not count those who lost their rights", async () => {
    const { team, site, colleague, approve } = await addTeam({
      approvals: 2,
      scope: "all",
    });
    const second = site.as(await addMember(team, "editor"));
    await site.deploy();
    await succeeds(approve());
    site.s3.edit(site.of("shared"), { tags: { ...FOUND.tags, by: "others" } });
    await fails(second.post("/approve"), 409, "plan-changed");
    expect((await succeeds(site.get())).run.approvers).toEqual([]);

    await succeeds(approve());
    await succeeds(
      team.patch(`/members/${colleague.email}`, { role: "viewer" }),
    );
    expect((await succeeds(second.post("/approve"))).state).toBe(
      "awaiting-approval",
    );
    await succeeds(site.as(await addMember(team, "editor")).post("/approve"));
    await reaches(site, "succeeded");
  });

  test("follows a resource's own rule, even while its plan has pending values", async () => {
    const cors = [corsRule("a", { AllowedMethods: ["{{outputs.base.id}}"] })];
    const { site, setRule } = await addTeam(
      { approvals: 0 },
      {
        components: [
          bucketComponent("base"),
          bucketComponent("shared", {
            requires: "base",
            resource: { extend: true },
            spec: { cors },
          }),
        ],
      },
    );
    await setRule(ONE, site.resource("shared"));
    await site.deploy();
    const { run } = await reaches(site, "awaiting-approval");
    expect(run.plan.resources[1]).toMatchObject({
      plan: null,
      spec: { cors: [{ AllowedMethods: [PENDING] }] },
    });
  });

  test("does not cover settings that hide behind a pending value", async () => {
    const note = {
      $if: { "outputs.base.id": "hidden" },
      then: "unreviewed",
      else: "reviewed",
    };
    const { site, approve } = await addTeam(ONE, {
      components: [
        bucketComponent("base", { resource: { name: "hidden" } }),
        bucketComponent("top", { requires: "base", spec: { tags: { note } } }),
      ],
    });
    await site.deploy();
    await succeeds(approve());
    expect((await reaches(site, "failed")).run.failure).toContain(
      "has changed since this run was reviewed",
    );
    expect(site.live("top")).toBeUndefined();
  });

  test("covers a retry and a rollback for a day", async () => {
    const { site, approve } = await addTeam(ONE);
    site.s3.fail({ method: "PUT", bucket: site.of("top"), times: 2 }, DENIED);
    await site.deploy();
    await succeeds(approve());
    await reaches(site, "failed");
    await succeeds(site.post("/retry"));
    await reaches(site, "failed");

    skipTime(DAYS_LATER);
    await fails(site.post("/retry"), 409, "conflict");
    await fails(site.post(`/rollback${site.confirm}`), 409, "conflict");
    vi.useRealTimers();
    await rollBack(site);
  });

  test("holds up the retry and the rollback of a run from before the rule", async () => {
    const { site, setRule, approve } = await addTeam({ approvals: 0 });
    site.s3.fail({ method: "PUT", bucket: site.of("top") }, DENIED);
    await site.deploy();
    await reaches(site, "failed");
    await setRule(ONE);
    const from = site.s3.writes.length;
    await succeeds(site.post("/retry"));
    expect((await reaches(site, "failed")).run.failure).toContain(
      "An approval rule covers",
    );
    await fails(site.post(`/rollback${site.confirm}`), 409, "conflict");
    await succeeds(site.post(`/teardown${site.confirm}`));
    await reaches(site, "awaiting-approval");
    expect(site.writes(from)).toEqual([]);

    await succeeds(approve());
    await reaches(site, "torn-down");
  });

  test("asks the approver to confirm a loss that its author never saw", async () => {
    const { site, approve } = await addTeam(ONE, {
      components: [
        bucketComponent("shared", {
          resource: { extend: true },
          spec: { lifecycle: [expiry("logs")] },
        }),
      ],
    });
    const everything = expiry("all", { Filter: {}, Expiration: { Days: 1 } });
    site.s3.edit(site.of("shared"), {
      lifecycle: [expiry("logs"), everything],
    });
    await site.deploy();
    site.s3.edit(site.of("shared"), { lifecycle: undefined });
    await fails(approve(), 409, "plan-changed");
    await fails(approve(), 409, "confirmation-required");
    await succeeds(approve(site.confirm));
    await reaches(site, "succeeded");
  });
});

test("an editor without grants reaches neither others' resources nor others' answers", async () => {
  const editor = await addMember(workspace, "editor", { editAll: false });
  const site = await addSite(workspace);
  const { detail } = await fails(
    editor.workspace.post("/deployments", site.request),
    422,
  );
  expect(detail).toContain(`You may view "${site.of("shared")}", but not edit`);
  await succeeds(workspace.post("/deployment-drafts", site.request));
  await fails(site.as(editor).post("/runs", {}), 403);
  await fails(site.as(editor).delete(), 403);
  expect(site.writes()).toEqual([]);

  const request = { blueprint: "stack" };
  const own = await startDeployment(editor.workspace, request);
  await reaches(own, "succeeded");
  await succeeds(own.post(`/teardown?confirm=${own.name}`));
  await reaches(own, "torn-down");
  await succeeds(own.delete());
});

test("a secret answer is stored only by a run, appears nowhere, and is revealed once", async () => {
  const [marker, other] = ["MARKER it's/one", "MARKER-two"];
  const written = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const { level } = log();
  log().level = "trace";
  onTestFinished(() => {
    log().level = level;
    written.mockRestore();
  });
  const password = { type: "string", format: "password" };
  const schema = { type: "object", properties: { password } };
  await succeeds(workspace.put("/forms/login", { schema }));
  const value = "{{answers.password}}";
  const lookalike = `secret://${"0".repeat(24)}`;
  const blueprint = await addBlueprint(workspace, {
    inputs: { ...NOTE, password },
    components: [
      bucketComponent("login", {
        resource: { kind: "login", spec: { password: value } },
        outputs: {
          both: { label: "Both", value: { user: "me", password: value } },
          command: { label: "Log in", as: "command", value: `login ${value}` },
          plain: { label: "Plain", value: lookalike },
        },
        files: [
          { name: "login.json", content: { password: value } },
          { name: "url", template: "{{ answers.password | urlencode }}" },
          { name: "note", template: "{{ answers.note }}" },
        ],
      }),
    ],
  });
  const replies = [];
  const heard = async (call) => {
    const reply = await call;
    replies.push(reply.text);
    return reply;
  };
  async function storesNothing(path, body) {
    const before = await allRows();
    const plan = await succeeds(
      heard(workspace.post(`${path}?dryRun=true`, body)),
    );
    await fails(heard(workspace.post(`${path}?plan=old`, body)), 409);
    const answers = { ...body.answers, note: 1 };
    await fails(heard(workspace.post(path, { ...body, answers })), 422);
    expect(await allRows()).toEqual(before);
    return `${path}?plan=${plan.fingerprint}`;
  }

  const request = { name: "login", blueprint, connection: "local" };
  const first = { ...request, answers: { password: other } };
  const keyed = workspace.with({ "idempotency-key": "login" });
  await succeeds(
    heard(keyed.post(await storesNothing("/deployments", first), first)),
  );
  const login = workspace.at("/deployments/login");
  await reaches(login, "succeeded");
  const second = { answers: { password: marker } };
  const runs = await storesNothing("/deployments/login/runs", second);
  await succeeds(heard(workspace.post(runs, second)));
  const { answers, outputs, files, run } = await reaches(login, "succeeded");
  expect(outputs.map(({ secret }) => secret)).toEqual([true, true, false]);
  expect(files.map(({ secret }) => secret)).toEqual([true, true, false]);
  const smuggled = { answers: { note: answers.password } };
  await fails(login.post("/runs", smuggled), 422);

  const colleague = await addMember(workspace, "editor");
  await fails(colleague.workspace.post("/deployments/login/reveal"), 403);
  const reveals = await Promise.all([1, 2].map(() => login.post("/reveal")));
  expect(reveals.map(({ status }) => status).sort()).toEqual([200, 409]);
  const { body } = reveals.find(({ status }) => status === 200);
  expect(body.outputs.map(({ value }) => value)).toEqual([
    { user: "me", password: marker },
    `login 'MARKER it'\\''s/one'`,
    lookalike,
  ]);
  expect(JSON.parse(body.files[0].text)).toEqual({ password: marker });
  expect(decodeURIComponent(body.files[1].text)).toBe(marker);
  await fails(heard(login.post("/reveal")), 409);

  for (const path of [
    "/deployments/login",
    `/deployments/login/runs/${run.id}`,
    "/deployments/login/health",
    "/resources/login-login/revisions",
    `/changes/${run.tasks[0].change}`,
    "/audit",
  ]) {
    await succeeds(heard(workspace.get(path)));
  }
  const everything = [replies, written.mock.calls, await instance.storedText()];
  expect(everything.join().includes("MARKER")).toBe(false);
});

describe("after the server is killed", () => {
  const ROLLBACK = ["PUT shared cors", "PUT shared tags", "DELETE base"];
  // Every other write reaches the provider, with nobody left to hear of it.
  const crashes = [
    ...FIRST_RUN.map((write) => ({ write, during: "run" })),
    ...ROLLBACK.map((write) => ({ write, during: "rollback" })),
    { write: "DELETE top", during: "teardown" },
  ].map((crash, index) => ({ ...crash, arrives: index % 2 === 1 }));
  const ENDS = {
    run: {
      state: "succeeded",
      writes: FIRST_RUN,
      held: ["base", "shared", "top"],
    },
    rollback: {
      state: "rolled-back",
      writes: [...FIRST_RUN.slice(0, 4), ...ROLLBACK],
      held: [],
    },
    teardown: {
      state: "torn-down",
      writes: [...FIRST_RUN, "DELETE top", ...ROLLBACK],
      held: [],
    },
  };
  const sites = new Map();

  // One process is brought to all these moments at once, and then killed.
  beforeAll(async () => {
    const server = fork(
      path.join(import.meta.dirname, "harness/other-process.mjs"),
      { execArgv: [] },
    );
    const exited = once(server, "exit");
    const holds = [];
    const calls = [];
    for (const crash of crashes) {
      const { write, during } = crash;
      const site = await (during === "teardown" ? deployed() : drafted());
      const [method, bucket, part] = write.split(" ");
      const skip = during === "rollback" && method === "PUT" ? 1 : 0;
      holds.push(site.s3.hold({ method, bucket: site.of(bucket), part, skip }));
      if (during === "rollback") {
        site.s3.fail({ method: "PUT", bucket: site.of("top") }, DENIED);
      }
      const action = during === "teardown" ? during : "runs";
      calls.push({
        url: `${settings().origin}/api/v1/workspaces/team/deployments/${site.name}/${action}${site.confirm}`,
        method: "POST",
        headers: {
          authorization: `Bearer ${admin.token}`,
          "content-type": "application/json",
        },
        body: JSON.stringify({ onFailure: "roll-back" }),
      });
      sites.set(crash, site);
    }
    server.send(calls);
    await Promise.race([Promise.all(holds.map((one) => one.reached)), exited]);
    expect(server.kill("SIGKILL"), "The server was running").toBe(true);
    await exited;
    for (const [index, { arrives }] of crashes.entries()) {
      if (arrives) holds[index].release();
    }

    await db()
      .updateTable("leases")
      .set({ expiresAt: timestamp(-1_000) })
      .execute();
    await Promise.all([
      resumeInterruptedRuns(),
      resumeInterruptedRuns(),
      resumeInterruptedChanges(),
    ]);
  });

  test.each(crashes)(
    "at $write in a $during, that ends with each write made once",
    async (crash) => {
      const site = sites.get(crash);
      const { state, writes, held } = ENDS[crash.during];
      await reaches(site, state);
      expect(site.writes()).toEqual(writes);
      expect(await site.held()).toEqual(held);
    },
  );
});
