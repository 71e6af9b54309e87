import { randomUUID } from "node:crypto";
import { describe, expect, test, type TestContext } from "vitest";
import {
  addResource,
  fails,
  startFormwork,
  stepStates,
  succeeds,
} from "@/e2e/api/harness";
import { createMergePatch } from "@/lib/patch/merge-patch";
import { edited, type Edit, type Subject } from "./subject";

/** What every provider and kind must do, through the API alone. */
export async function conform(subjects: Subject[]) {
  const formwork = await startFormwork();
  for (const { kind, schema } of new Set(subjects.map((s) => s.sample))) {
    if (!schema) continue;
    await succeeds(formwork.workspace.put(`/forms/${kind}`, { schema }));
  }
  for (const subject of subjects) {
    const { provider, sample, server, serial } = subject;
    const title = `${sample.kind} on ${server ?? provider}`;
    describe(title, { concurrent: !serial }, () =>
      behaviours(subject, formwork),
    );
  }
}

async function behaviours(subject: Subject, { instance, workspace }) {
  const { provider, sample } = subject;
  const { kind, mine, theirs, clashing, further } = sample;
  const open = await subject.prepare(instance.dataDir);

  async function create(context: TestContext) {
    const name = `c-${randomUUID().slice(0, 8)}`;
    const site = await open(name, context);
    const { settings, complete = (spec) => spec, visible = (s) => s } = site;
    const connection = settings ? name : "local";
    if (settings) {
      await succeeds(
        workspace.post("/connections", { name, provider, settings }),
      );
    }

    const given = complete(sample.spec(name));
    const origin = site.seed ? { adopt: site.seed(given) } : { spec: given };
    const request = { name, kind, connection };
    const resource = await addResource(workspace, { ...request, ...origin });
    const { spec, remoteId } = await succeeds(resource.get());

    return {
      ...{ site, resource, request, given, spec, remoteId },
      patch: (edits: Edit[], query = "") =>
        resource.patch(
          `?confirm=${name}${query}`,
          createMergePatch(spec, edited(spec, ...edits)),
        ),
      drift: () => succeeds(resource.post("/drift")),

      /** Both the provider and the latest revision have these edits. */
      async expectApplied(...edits: Edit[]) {
        const wanted = edited(given, ...edits, sample.hideSecrets);
        expect(await site.read()).toMatchObject(visible(wanted));
        expect((await succeeds(resource.get())).spec).toMatchObject(wanted);
        expect(await succeeds(resource.post("/drift"))).toMatchObject(NO_DRIFT);
      },
    };
  }

  test("is created as given, and is read back when it is adopted anew", async (context) => {
    const { site, resource, request, given, remoteId, expectApplied } =
      await create(context);
    await expectApplied();

    const writes = await site.writes();
    await succeeds(resource.delete());
    const { items } = await succeeds(
      workspace.get(`/connections/${request.connection}/discover/${kind}`),
    );
    expect(items.map(({ value }) => value)).toContain(remoteId);
    const adopted = await addResource(workspace, {
      ...request,
      adopt: remoteId,
    });
    expect((await succeeds(adopted.get())).spec).toMatchObject(given);
    expect(await site.writes()).toEqual(writes);
  });

  test("is not written to by an empty patch, its own spec or a dry run", async (context) => {
    const { site, resource, spec } = await create(context);
    const writes = await site.writes();

    for (const idle of [{}, spec]) {
      expect((await succeeds(resource.patch("", idle))).revision).toBe(1);
    }
    const { steps } = await succeeds(
      resource.delete("?destroy=true&dryRun=true"),
    );
    expect(steps).not.toEqual([]);
    expect(await site.writes()).toEqual(writes);
  });

  test("is destroyed at the provider", async (context) => {
    const { site, resource } = await create(context);
    await succeeds(resource.delete(`?destroy=true&confirm=${resource.name}`));
    expect(await site.read()).toBeUndefined();
    await fails(resource.get(), 404);
  });

  if (!mine) return;

  test("takes an edit once, however often it is sent, and can be restored", async (context) => {
    const { site, resource, patch, expectApplied } = await create(context);
    const before = await site.writes();
    await succeeds(patch([mine], "&dryRun=true"));
    expect(await site.writes()).toEqual(before);

    expect((await succeeds(patch([mine]))).revision).toBe(2);
    await expectApplied(mine);

    const after = await site.writes();
    expect(after).not.toEqual(before);
    expect((await succeeds(patch([mine]))).revision).toBe(2);
    expect(await site.writes()).toEqual(after);

    await succeeds(
      resource.post(`/revisions/1/restore?confirm=${resource.name}`),
    );
    await expectApplied();
  });

  test("shows an outside edit as drift, and keeps it beside ours", async (context) => {
    const { site, patch, drift, expectApplied } = await create(context);
    await site.editOutside(theirs);
    expect(await drift()).toMatchObject({
      state: "drifted",
      differences: [expect.anything()],
    });

    await succeeds(patch([mine]));
    await expectApplied(mine, theirs);
  });

  test("refuses an edit to what was changed outside, until a side is chosen", async (context) => {
    const { site, patch, expectApplied } = await create(context);
    await site.editOutside(clashing);
    const writes = await site.writes();

    const { conflicts } = await fails(patch([mine]), 409, "conflict");
    expect(conflicts).toHaveLength(1);
    expect(await site.writes()).toEqual(writes);

    await succeeds(patch([mine], `&mine=${conflicts[0].id}`));
    await expectApplied(mine);
  });

  test("is left as it was by a failure half-way, and the change works later", async (context) => {
    const { site, resource, patch, drift, expectApplied } =
      await create(context);
    const repair = await site.sabotage();
    try {
      const before = await site.read();
      const problem = await fails(patch([mine, further]), 502);

      const states = stepStates(problem);
      expect(states.filter((state) => !LEAVES_NOTHING.has(state))).toEqual([]);
      if (subject.stepwise) expect(states).toContain("undone");
      expect(await site.read()).toEqual(before);
      expect((await succeeds(resource.get())).revision).toBe(1);
      expect(await drift()).toMatchObject(NO_DRIFT);
    } finally {
      await repair();
    }

    await succeeds(patch([mine, further]));
    await expectApplied(mine, further);
  });
}

const NO_DRIFT = { state: "none", differences: [] };
const LEAVES_NOTHING = new Set(["undone", "failed", "pending"]);
