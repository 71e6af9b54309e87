import { describe, expect, test } from "vitest";
import {
  addMember,
  addResource,
  addWorkspace,
  fails,
  startFormwork,
  succeeds,
} from "./harness";
import { adoptBucket, DENIED, put } from "./harness/s3";
import { corsRule, expiry } from "./harness/specs";

const { admin } = await startFormwork();
const tags = { team: "web" };

/** A workspace with a rule, an adopted bucket, its owner and two editors. */
async function team(rule = { approvals: 1, scope: "all" }) {
  const owner = await addWorkspace(admin.api);
  const adopted = await adoptBucket(owner, { tags: { team: "ops" } });
  await succeeds(owner.put("/approval-rule", rule));
  const [first, second] = [
    await addMember(owner, "editor"),
    await addMember(owner, "editor"),
  ];
  return { owner, first, second, ...adopted };
}

async function requested(call) {
  const { status, body, headers } = await call;
  expect(status, JSON.stringify(body)).toBe(202);
  expect(body.state).toBe("awaiting-approval");
  expect(headers.get("location")).toMatch(new RegExp(`/changes/${body.id}$`));
  return `/changes/${body.id}`;
}

const approve = (member, change, query = "") =>
  member.workspace.post(`${change}/approve${query}`);

describe.concurrent("a change that needs approval", () => {
  test("is applied by the last approval, and not before", async () => {
    const { owner, first, second, bucket, live, s3 } = await team({
      approvals: 2,
      scope: "all",
    });
    expect(
      (await succeeds(bucket.patch("?dryRun=true", { tags }))).approvalsNeeded,
    ).toBe(2);
    const change = await requested(bucket.patch("", { tags }));
    expect(
      (await succeeds(owner.get("/changes?state=awaiting-approval"))).items,
    ).toHaveLength(1);

    await succeeds(approve(first, change));
    expect((await succeeds(approve(first, change))).state).toBe(
      "awaiting-approval",
    );
    expect(s3.writes).toEqual([]);
    expect(await succeeds(approve(second, change))).toMatchObject({
      state: "applied",
      revision: 2,
    });
    expect(live()).toEqual({ tags });
    await fails(approve(first, change), 409, "conflict");
  });

  test("is applied once when approvals arrive together", async () => {
    const { first, second, bucket, s3 } = await team();
    const change = await requested(bucket.patch("", { tags }));
    const replies = await Promise.all([
      approve(first, change),
      approve(second, change),
    ]);
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 409]);
    expect(s3.writes).toHaveLength(1);
  });

  test("cannot be approved by its requester, by an author of one of its edits, or by a viewer", async () => {
    const { owner, first, second, bucket } = await team();
    const { id } = await succeeds(bucket.get("/draft"));
    const edits = [
      {
        id: "abcdefgh",
        op: "set",
        at: ["tags", "view", "0", "value"],
        value: "web",
      },
    ];
    await succeeds(
      first.workspace.post(`/resources/${bucket.name}/draft/edits`, {
        draft: id,
        after: 0,
        edits,
      }),
    );
    const change = await requested(bucket.patch(`?draft=${id}.1`, { tags }));

    expect((await succeeds(owner.get(change))).plan.authors).toEqual([
      first.email,
      admin.email,
    ]);
    await fails(owner.post(`${change}/approve`), 403);
    await fails(approve(first, change), 403);
    await fails(approve(await addMember(owner, "viewer"), change), 403);
    await succeeds(approve(second, change));
    expect((await succeeds(bucket.get("/draft"))).edits).toEqual([]);
  });

  test("counts a draft's editors as authors when it repeats their edit without naming the draft", async () => {
    const { first, second, bucket } = await team();
    const { id } = await succeeds(bucket.get("/draft"));
    const at = ["tags", "view", "0", "value"];
    await succeeds(
      first.workspace.post(`/resources/${bucket.name}/draft/edits`, {
        draft: id,
        after: 0,
        edits: [{ id: "abcdefgh", op: "set", at, value: "web" }],
      }),
    );
    const other = bucket.patch("?dryRun=true", { tags: { team: "data" } });
    expect((await succeeds(other)).authors).toEqual([admin.email]);

    // As the review's curl command does.
    const change = await requested(bucket.patch("?base=1", { tags }));
    await fails(approve(first, change), 403);
    await succeeds(approve(second, change));
  });

  test("needs the name typed in if it has come to destroy data since it was requested", async () => {
    const { first, bucket, editOutside } = await team();
    editOutside({ lifecycle: [expiry("logs")] });
    const change = await requested(
      bucket.patch(`?confirm=${bucket.name}`, {
        lifecycle: [expiry("logs/old")],
      }),
    );
    editOutside({ lifecycle: [expiry("other")] });

    await fails(approve(first, change), 409, "plan-changed");
    await fails(approve(first, change), 409, "confirmation-required");
    await succeeds(approve(first, change, `?confirm=${bucket.name}`));
  });

  test("waits for an owner if only an owner may approve it", async () => {
    const { owner, first, second, bucket, editOutside } = await team();
    const change = await requested(
      first.workspace.patch(`/resources/${bucket.name}`, {
        cors: [corsRule("a")],
      }),
    );
    const label = { type: "label", key: "team", value: "web" };
    await succeeds(owner.post(`/members/${second.email}/grants`, label));
    editOutside({ tags });

    await fails(approve(second, change), 403);
    await fails(owner.post(`${change}/approve`), 409, "plan-changed");
    const { state } = await succeeds(owner.post(`${change}/approve`));
    expect(state).toBe("applied");
  });

  test("needs every approval again once its plan has changed", async () => {
    const { owner, first, second, bucket, live, editOutside } = await team({
      approvals: 2,
      scope: "all",
    });
    const change = await requested(bucket.patch("", { tags }));
    const { plan } = await succeeds(approve(first, change));
    editOutside({ cors: [corsRule("theirs")] });

    await fails(approve(second, change), 409, "plan-changed");
    await fails(
      approve(second, change, `?plan=${plan.fingerprint}`),
      409,
      "plan-changed",
    );
    expect((await succeeds(owner.get(change))).approvals).toMatchObject([
      { by: first.email, current: false },
    ]);
    expect((await succeeds(approve(second, change))).state).toBe(
      "awaiting-approval",
    );
    await succeeds(approve(first, change));
    expect(live()).toEqual({ tags, cors: [corsRule("theirs")] });
  });

  test("fails if it now conflicts, but waits for a provider that is down", async () => {
    const { owner, first, bucket, s3, live, editOutside } = await team();
    const change = await requested(bucket.patch("", { tags }));
    s3.fail({ method: "GET", part: "tags" }, DENIED);
    await fails(approve(first, change), 502);

    editOutside({ tags: { team: "theirs" } });
    await fails(approve(first, change), 409, "conflict");
    expect((await succeeds(owner.get(change))).state).toBe("failed");
    expect(live()).toEqual({ tags: { team: "theirs" } });
  });

  test("does not count the approval of someone who has since been removed", async () => {
    const { owner, first, second, bucket } = await team({
      approvals: 2,
      scope: "all",
    });
    const change = await requested(bucket.patch("", { tags }));
    await succeeds(approve(first, change));
    await succeeds(owner.delete(`/members/${first.email}`));
    expect((await succeeds(approve(second, change))).state).toBe(
      "awaiting-approval",
    );
  });

  test("is withdrawn when its requester is removed", async () => {
    const { owner, first, bucket } = await team();
    const change = await requested(
      first.workspace.patch(`/resources/${bucket.name}`, { tags }),
    );
    await succeeds(owner.delete(`/members/${first.email}`));
    expect((await succeeds(owner.get(change))).state).toBe("withdrawn");
  });

  test("reports a provider's failure like any other", async () => {
    const { first, bucket, s3 } = await team();
    const change = await requested(bucket.patch("", { tags }));
    s3.fail(put("tags"), DENIED);
    expect((await succeeds(approve(first, change))).failure.code).toBe(
      "provider-failed",
    );
  });

  test("is not requested twice by a retry, and says so once rejected", async () => {
    const { first, bucket, s3 } = await team();
    const retrying = bucket.with({ "idempotency-key": `once-${bucket.name}` });
    const change = await requested(retrying.patch("", { tags }));
    expect(await requested(retrying.patch("", { tags }))).toBe(change);

    await fails(first.workspace.post(`${change}/withdraw`), 403);
    await succeeds(
      first.workspace.post(`${change}/reject`, { reason: "Not today" }),
    );
    expect((await fails(retrying.patch("", { tags }), 409)).detail).toContain(
      "rejected",
    );
    expect(
      (await succeeds(first.workspace.get(`${change}/comments`))).items,
    ).toMatchObject([{ author: first.email, text: "Rejected: Not today" }]);
    expect(s3.writes).toEqual([]);
  });

  test("shows its approvers what it would delete", async () => {
    const { first, bucket, s3 } = await team();
    s3.addObjects(bucket.name, [
      { key: "logs/old", size: 5, lastModified: new Date(0) },
    ]);
    const change = await requested(
      bucket.patch(`?confirm=${bucket.name}`, { lifecycle: [expiry("logs")] }),
    );
    const { objects } = await succeeds(
      first.workspace.post(`${change}/impact`),
    );
    expect(objects.due).toMatchObject({ count: 1, bytes: 5 });
  });

  test("takes comments on itself and on its differences", async () => {
    const { owner, bucket } = await team();
    const change = await requested(bucket.patch("", { tags }));
    const viewer = (await addMember(owner, "viewer")).workspace;
    await succeeds(
      viewer.post(`${change}/comments`, {
        text: "Why?\nPlease say.",
        pointer: "/tags/team",
      }),
    );
    await succeeds(
      owner.post(`${change}/comments`, { text: "They own it now." }),
    );
    await fails(
      owner.post(`${change}/comments`, { text: "?", pointer: "/nothing" }),
      422,
    );
    await fails(owner.post(`${change}/comments`, { text: " " }), 422);
    const { items } = await succeeds(owner.get(`${change}/comments`));
    expect(items.map(({ pointer }) => pointer)).toEqual(["/tags/team", null]);
  });
});

describe.concurrent("an approval rule", () => {
  test("for risky changes lets others through", async () => {
    const { bucket } = await team({ approvals: 1, scope: "risky" });
    expect((await bucket.patch("", { tags })).status).toBe(200);
    await requested(bucket.patch("", { cors: [corsRule("a")] }));
    await fails(
      bucket.patch("", { lifecycle: [expiry("a")] }),
      409,
      "confirmation-required",
    );
    await requested(
      bucket.patch(`?confirm=${bucket.name}`, { lifecycle: [expiry("a")] }),
    );
  });

  test("covers restoring, reverting drift, creating and deleting", async () => {
    const { owner, first, bucket, live, editOutside } = await team();
    await succeeds(approve(first, await requested(bucket.patch("", { tags }))));
    const restore = await requested(bucket.post("/revisions/1/restore"));
    editOutside({ cors: [corsRule("a")] });
    await succeeds(
      approve(first, await requested(bucket.post("/drift/revert"))),
    );
    expect(live()).toEqual({ tags });

    const creation = {
      name: "new",
      kind: "bucket",
      connection: "local",
      spec: { tags },
    };
    await succeeds(
      owner.post(
        `${await requested(owner.post("/resources", creation))}/withdraw`,
      ),
    );
    const again = await requested(owner.post("/resources", creation));
    await fails(owner.get("/resources/new"), 404);
    await succeeds(approve(first, again));
    expect((await succeeds(owner.get("/resources/new"))).spec).toEqual({
      tags,
    });

    await succeeds(
      approve(
        first,
        await requested(bucket.delete(`?destroy=true&confirm=${bucket.name}`)),
      ),
    );
    expect(live()).toBeUndefined();
    expect((await succeeds(owner.get(restore))).state).toBe("withdrawn");
  });

  test("on one resource binds only it, and cannot be shed by removing it", async () => {
    const { owner, bucket } = await team({ approvals: 0, scope: "all" });
    await succeeds(
      bucket.put("/approval-rule", { approvals: 1, scope: "risky" }),
    );
    const other = await addResource(owner, { spec: {} });
    expect((await other.patch("", { cors: [corsRule("a")] })).status).toBe(200);
    await requested(bucket.patch("", { cors: [corsRule("a")] }));
    await requested(bucket.delete());
  });
});
