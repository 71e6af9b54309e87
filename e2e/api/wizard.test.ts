import { expect, test } from "vitest";
import { toEdit } from "@/lib/schema/edits";
import { db } from "@/lib/server/db/database";
import { replay } from "@/lib/server/wizard/log";
import {
  addMember,
  addWorkspace,
  fails,
  pointers,
  startFormwork,
  succeeds,
  unique,
} from "./harness";
import { addBlueprint, reaches } from "./harness/deployments";

const { admin, workspace } = await startFormwork();

const inputs = {
  note: { type: "string", default: "first" },
  days: { type: "integer", minimum: 1, optional: true },
  key: { type: "string", "x-widget": "password", optional: true },
};
const tags = { note: "{{answers.note}}", stage: "{{environment}}" };
const bucket = { id: "it", name: "{{deployment.name}}", kind: "bucket" };
const components = [
  { name: "store", title: "Store", resources: [{ ...bucket, spec: { tags } }] },
];

async function begin(where = workspace) {
  const blueprint = await addBlueprint(where, { inputs, components });
  const name = unique("guided");
  const request = { name, blueprint, connection: "local" };
  await succeeds(where.post("/deployment-drafts", request));
  return { ...where.at(`/deployments/${name}`), name, blueprint };
}

/** Sets answers in the open draft, or in `id`, and gives the position after them. */
async function answer(deployment, answers, id?) {
  const draft = id ?? (await succeeds(deployment.get("/draft"))).id;
  const edits = Object.entries(answers).map(([key, value]) =>
    toEdit({ op: "set", at: [key], value }),
  );
  const saved = await succeeds(
    deployment.post("/draft/edits", { draft, after: 0, edits }),
  );
  return `${draft}.${saved.edits.length}`;
}

/** All that the open draft holds. */
async function drafted(deployment) {
  const { id } = await succeeds(deployment.get("/draft"));
  const rows = db().selectFrom("wizardDrafts").selectAll().where("id", "=", id);
  const { value, submitted } = await replay(
    db(),
    await rows.executeTakeFirstOrThrow(),
  );
  return submitted(value);
}

const submit = (deployment, draft, query = "") =>
  deployment.post(`/draft/runs${query}`, { draft });

test("what was reviewed is deployed, and edits made since stay in the draft", async () => {
  const deployment = await begin();
  const reviewed = await answer(deployment, {
    note: "reviewed",
    $environment: "prod",
  });
  const plan = await succeeds(submit(deployment, reviewed, "?dryRun=true"));
  await answer(deployment, { note: "later" });

  await succeeds(submit(deployment, reviewed, `?plan=${plan.fingerprint}`));
  const { answers, environment } = await reaches(deployment, "succeeded");
  expect({ answers, environment }).toEqual({
    answers: { note: "reviewed" },
    environment: "prod",
  });
  const { spec } = await succeeds(
    workspace.get(`/resources/${deployment.name}`),
  );
  expect(spec.tags).toEqual({ note: "reviewed", stage: "prod" });

  // This one was on its way while the draft was closed.
  await answer(deployment, { days: 3 }, reviewed.split(".")[0]);
  expect(await drafted(deployment)).toEqual({
    note: "later",
    days: 3,
    $environment: "prod",
  });
  await fails(submit(deployment, reviewed), 409, "conflict");

  const position = await answer(deployment, {});
  const next = await succeeds(submit(deployment, position, "?dryRun=true"));
  expect(next.resources[0].plan.patch).toEqual({ tags: { note: "later" } });

  await succeeds(deployment.delete("/draft"));
  expect(await succeeds(deployment.get("/draft"))).toMatchObject({
    base: { note: "reviewed", $environment: "prod" },
    edits: [],
  });
});

test("a refusal points at its answer, and leaves the draft as it is", async () => {
  const deployment = await begin();
  const position = await answer(deployment, { days: 0 });
  const problem = await fails(submit(deployment, position), 422);
  expect(pointers(problem)).toEqual(["/answers/days"]);
  await fails(submit(deployment, `${position}0`), 404);
  const moon = await answer(deployment, { days: 1, $environment: "moon" });
  expect(pointers(await fails(submit(deployment, moon), 422))).toEqual([
    "/environment",
  ]);
  expect(await drafted(deployment)).toEqual({ days: 1, $environment: "moon" });
});

test("whoever edited the answers cannot approve them, even when they are submitted again", async () => {
  const team = await addWorkspace(admin.api);
  const [editor, other] = [
    await addMember(team, "editor"),
    await addMember(team, "editor"),
  ];
  await succeeds(team.put("/approval-rule", { approvals: 1, scope: "all" }));
  const deployment = await begin(team);
  const path = `/deployments/${deployment.name}`;
  const theirs = editor.workspace.at(path);

  await succeeds(submit(deployment, await answer(theirs, { note: "mine" })));
  await fails(theirs.post("/approve"), 403);
  await succeeds(submit(deployment, await answer(deployment, {})));
  await fails(theirs.post("/approve"), 403);
  await succeeds(other.workspace.post(`${path}/approve`));
  await reaches(deployment, "succeeded");
});

test("whoever edited the answers cannot approve them when a script sends them", async () => {
  const team = await addWorkspace(admin.api);
  const editor = await addMember(team, "editor");
  await succeeds(team.put("/approval-rule", { approvals: 1, scope: "all" }));
  const deployment = await begin(team);
  const theirs = editor.workspace.at(`/deployments/${deployment.name}`);
  await answer(theirs, { note: "mine", key: "open sesame" });

  const authorsOf = async (answers) =>
    (await succeeds(deployment.post("/runs?dryRun=true", { answers }))).authors;
  expect(await authorsOf({ note: "another", days: 2 })).toHaveLength(1);
  expect(await authorsOf({ key: "open sesame" })).toHaveLength(2);

  const answers = { note: "mine", days: 2 };
  await succeeds(deployment.post("/runs", { answers }));
  await fails(theirs.post("/approve"), 403);
});

test("a secret never enters the stored edits, and another deployment's is refused", async () => {
  const [deployment, other] = [await begin(), await begin()];
  const position = await answer(deployment, { key: "open sesame" });
  const stored = await db().selectFrom("wizardEdits").selectAll().execute();
  expect(JSON.stringify(stored)).not.toContain("open sesame");
  const { reference } = await succeeds(
    deployment.post("/secrets", { value: "open sesame" }),
  );
  expect(await drafted(deployment)).toEqual({ key: reference });
  await succeeds(submit(deployment, position, "?dryRun=true"));

  const borrowed = await answer(other, { key: reference });
  const problem = await fails(submit(other, borrowed), 422);
  expect(pointers(problem)).toEqual(["/answers/key"]);
});

test("a blueprint that changes under a draft loses nothing that was typed", async () => {
  const deployment = await begin();
  const before = await answer(deployment, { note: "typed", days: 9 });
  await addBlueprint(workspace, {
    name: deployment.blueprint,
    inputs: { note: inputs.note, extra: { type: "string", default: "new" } },
    components,
  });
  const problem = await fails(submit(deployment, before), 409);
  expect(problem.detail).toMatch(/blueprint has changed/);

  await succeeds(deployment.post("/draft/blueprint"));
  expect(await drafted(deployment)).toEqual({ note: "typed", days: 9 });
  await succeeds(submit(deployment, await answer(deployment, {})));
  const { answers } = await reaches(deployment, "succeeded");
  expect(answers).toEqual({ note: "typed" });
});

test("answers that a script submits meanwhile are merged with the draft's", async () => {
  const deployment = await begin();
  const before = await answer(deployment, { note: "typed" });
  await succeeds(deployment.post("/runs", { answers: { days: 5 } }));
  await reaches(deployment, "succeeded");

  await fails(submit(deployment, before), 409, "conflict");
  await succeeds(submit(deployment, await answer(deployment, {})));
  const { answers } = await reaches(deployment, "succeeded");
  expect(answers).toEqual({ note: "typed", days: 5 });
});
