import { describe, expect, test } from "vitest";
import { API_ROOT, handleApi } from "@/lib/server/api/handle";
import { DAY } from "@/lib/server/db/values";
import { patchResource } from "@/lib/server/resources/update";
import { settings } from "@/lib/server/settings";
import { enterWorkspace } from "@/lib/server/workspaces/access";
import {
  addMember,
  addResource,
  addUser,
  addWorkspace,
  browserAfter,
  client,
  fails,
  pointers,
  skipTime,
  startFormwork,
  succeeds,
  unique,
  withToken,
} from "./harness";
import { adoptBucket } from "./harness/s3";

const { instance, admin, workspace } = await startFormwork();
const password = "a long enough password";

const queryOf = ({ link }) => new URL(link).search;
const newAddress = () => `${unique("new")}@example.com`;
const invite = (email, more = {}, by = workspace) =>
  succeeds(by.post("/invitations", { email, role: "viewer", ...more }));
const accept = ({ api }, invitation) =>
  api.post(`/me/memberships${queryOf(invitation)}`);
const join = (invitation) =>
  client().post(`/join${queryOf(invitation)}`, { password });
const itemsOf = async (call) => (await succeeds(call)).items;
const statusesOf = async (calls) =>
  (await Promise.all(calls)).map(({ status }) => status).sort();

async function tokenOf({ api }, request) {
  const created = await succeeds(
    api.post("/tokens", { name: "Test", ...request }),
  );
  return { ...created, api: withToken(created.token) };
}

const streamOf = async ({ token }) =>
  handleApi(
    new Request(`${settings().origin}${API_ROOT}/events`, {
      headers: { authorization: `Bearer ${token}` },
    }),
  );

describe("an invitation", () => {
  test("makes an account and a member once, and only its hash is kept", async () => {
    const email = newAddress();
    const invitation = await invite(email.toUpperCase(), { role: "editor" });
    const secret = new URL(invitation.link).searchParams.get("token");
    const pending = await workspace.get("/invitations");
    expect(pending.body.items).toMatchObject([{ email, inviter: admin.email }]);
    expect(pending.text + (await instance.storedText())).not.toContain(secret);

    const browser = browserAfter(await join(invitation));
    expect(await succeeds(browser.get("/me"))).toMatchObject({
      email,
      administrator: false,
    });
    expect((await itemsOf(workspace.get("/members"))).at(-1)).toMatchObject({
      email,
      role: "editor",
      grants: [{ kind: "*" }],
    });
    expect(await itemsOf(workspace.get("/invitations"))).toEqual([]);
    await fails(join(invitation), 404);
  });

  test("gives one member when it is redeemed several times at once", async () => {
    const user = await addUser();
    const [known, fresh] = [
      await invite(user.email),
      await invite(newAddress()),
    ];
    expect(await statusesOf([1, 2, 3].map(() => accept(user, known)))).toEqual([
      201, 404, 404,
    ]);
    expect(await statusesOf([join(fresh), join(fresh)])).toEqual([201, 404]);
  });

  test("is for its address alone, and never sets an existing account's password", async () => {
    const user = await addUser();
    const invitation = await invite(user.email);
    await fails(accept(await addUser(), invitation), 403);
    await fails(join(invitation), 409, "already-exists");
    await succeeds(accept(user, invitation));
    const again = workspace.post("/invitations", {
      email: user.email,
      role: "owner",
    });
    expect(pointers(await fails(again, 409))).toEqual(["/email"]);
  });

  test("stops working once it is replaced, revoked or expired", async () => {
    const user = await addUser();
    const replaced = await invite(user.email);
    const revoked = await invite(user.email);
    await fails(accept(user, replaced), 404);
    await fails(
      (await addWorkspace(admin.api)).delete(`/invitations/${revoked.id}`),
      404,
    );
    await succeeds(workspace.delete(`/invitations/${revoked.id}`));
    await fails(accept(user, revoked), 404);
    const expired = await invite(user.email, { expiresInDays: 1 });
    skipTime(2 * DAY);
    await fails(accept(user, expired), 404);
  });

  test("goes when its inviter stops being an owner", async () => {
    const [owner, friend] = [
      await addMember(workspace, "owner"),
      await addUser(),
    ];
    const invitation = await invite(
      friend.email,
      { role: "owner" },
      owner.workspace,
    );
    await succeeds(
      workspace.patch(`/members/${owner.email}`, { role: "editor" }),
    );
    await fails(accept(friend, invitation), 404);
  });
});

describe("the last owner", () => {
  test("cannot leave, be removed or be demoted", async () => {
    const own = await addWorkspace(admin.api);
    await addMember(own, "editor");
    await fails(own.delete("/membership"), 409, "last-owner");
    await fails(own.delete(`/members/${admin.email}`), 409, "last-owner");
    await fails(
      own.patch(`/members/${admin.email}`, { role: "editor" }),
      409,
      "last-owner",
    );
  });

  test.each([
    ["leave", (me) => me.workspace.delete("/membership")],
    [
      "remove each other",
      (me, other) => me.workspace.delete(`/members/${other.email}`),
    ],
    [
      "demote each other",
      (me, other) =>
        me.workspace.patch(`/members/${other.email}`, { role: "viewer" }),
    ],
  ])("remains when two owners %s at once", async (_, act) => {
    const own = await addWorkspace(admin.api);
    const [a, b] = [
      { ...admin, workspace: own },
      await addMember(own, "owner"),
    ];
    const witness = await addMember(own, "viewer");
    await Promise.all([act(a, b), act(b, a)]);
    const members = await itemsOf(witness.workspace.get("/members"));
    expect(members.filter(({ role }) => role === "owner")).toHaveLength(1);
  });
});

describe("removing a member", () => {
  test("withdraws their requests, and leaves nothing for a later return", async () => {
    const member = await addMember(workspace, "editor");
    const bound = await tokenOf(member, { workspace: "team" });
    const { name } = await addResource(member.workspace, { spec: {} });
    await succeeds(
      workspace.put(`/resources/${name}/approval-rule`, {
        approvals: 1,
        scope: "all",
      }),
    );
    const change = await succeeds(
      member.workspace.patch(`/resources/${name}`, { tags: { a: "b" } }),
    );

    await succeeds(workspace.delete(`/members/${member.email}`));
    await fails(member.workspace.get(), 404);
    expect((await succeeds(workspace.get(`/changes/${change.id}`))).state).toBe(
      "withdrawn",
    );

    await succeeds(accept(member, await invite(member.email)));
    await fails(member.workspace.patch(`/resources/${name}`, {}), 403);
    await fails(bound.api.get("/me"), 401);
  });

  test("stops a change that was still being planned", async () => {
    const member = await addMember(workspace, "editor");
    const { bucket, live } = await adoptBucket(workspace);
    const entered = await enterWorkspace(member, "team");
    await succeeds(workspace.delete(`/members/${member.email}`));
    const patch = { tags: { late: "yes" } };
    await expect(
      patchResource(entered, bucket.name, { patch }, {}),
    ).rejects.toMatchObject({ code: "forbidden" });
    expect(live().tags).toBeUndefined();
  });

  test("stops a request whose body was still arriving", async () => {
    const member = await addMember(workspace, "editor");
    const { name } = await addResource(workspace, { spec: {} });
    const body = new ReadableStream(
      {
        async pull(controller) {
          await succeeds(workspace.delete(`/members/${member.email}`));
          controller.enqueue(Buffer.from('{"tags": {"late": "yes"}}'));
          controller.close();
        },
      },
      { highWaterMark: 0 },
    );
    const response = await handleApi(
      new Request(
        `${settings().origin}${API_ROOT}/workspaces/team/resources/${name}`,
        {
          method: "PATCH",
          headers: {
            authorization: `Bearer ${member.token}`,
            "content-type": "application/json",
          },
          body,
          duplex: "half",
        },
      ),
    );
    expect(response.status).toBe(404);
  });
});

describe("a token", () => {
  test("for one workspace finds no other, and its stream ends when it is revoked", async () => {
    await addWorkspace(admin.api, "elsewhere");
    const bound = await tokenOf(admin, { workspace: "team" });
    const stream = await streamOf(bound);
    await succeeds(bound.api.patch("/workspaces/team", { monitoring: true }));
    await fails(bound.api.get("/workspaces/elsewhere"), 404);
    expect(await itemsOf(bound.api.get("/workspaces"))).toMatchObject([
      { name: "team" },
    ]);
    expect(await itemsOf(bound.api.get("/tokens"))).toMatchObject([
      { id: bound.id },
    ]);
    await fails(bound.api.delete(`/tokens/${(await tokenOf(admin)).id}`), 404);
    await fails(
      bound.api.post("/workspaces", { name: "more", provider: "local" }),
      403,
    );
    await fails(bound.api.get("/audit"), 403);

    await addResource(admin.api.at("/workspaces/elsewhere"), { spec: {} });
    await succeeds(admin.api.delete(`/tokens/${bound.id}`));
    const heard = await stream.text();
    expect(heard).toContain('"workspaces":["team"]');
    expect(heard).not.toContain("elsewhere");
  });

  test("passes its workspace and its expiry on to what it makes", async () => {
    const parent = await tokenOf(admin, {
      workspace: "team",
      expiresInDays: 2,
    });
    const { expiresAt } = parent;
    for (const request of [{}, { expiresInDays: 30 }]) {
      expect(await tokenOf(parent, request)).toMatchObject({
        workspace: "team",
        expiresAt,
      });
    }
    expect(
      (await tokenOf(parent, { expiresInDays: 1 })).expiresAt < expiresAt,
    ).toBe(true);
    await addWorkspace(admin.api, "beyond");
    const wider = parent.api.post("/tokens", {
      name: "Wider",
      workspace: "beyond",
    });
    expect(pointers(await fails(wider, 422))).toEqual(["/workspace"]);
    expect(
      await invite(newAddress(), {}, parent.api.at("/workspaces/team")),
    ).toMatchObject({ expiresAt });
  });

  test.each([{ expiresInDays: 1 }, { workspace: "team" }, { scope: "read" }])(
    "with %j cannot set a password",
    async (limits) => {
      const { api } = await tokenOf(admin, limits);
      await fails(api.post("/password-resets", { email: admin.email }), 403);
      await fails(
        api.put("/me/password", {
          currentPassword: password,
          newPassword: password,
        }),
        403,
      );
    },
  );

  test("that is read-only is not an administrator's", async () => {
    const { api } = await tokenOf(admin, { scope: "read" });
    expect((await succeeds(api.get("/me"))).administrator).toBe(false);
  });
});

describe("a reset link", () => {
  const issue = ({ email }) =>
    succeeds(admin.api.post("/password-resets", { email }));
  const redeem = (reset, password) =>
    client().put(`/password${queryOf(reset)}`, { password });
  const signIn = ({ email }, password) =>
    client().post("/session", { email, password });

  test("replaces the password once, and ends every session", async () => {
    const user = await addUser({ password });
    const before = browserAfter(await signIn(user, password));
    const reset = await issue(user);
    expect(await instance.storedText()).not.toContain(queryOf(reset).slice(7));
    expect(pointers(await fails(redeem(reset, "short"), 422))).toEqual([
      "/password",
    ]);

    const other = "another long password";
    expect(
      await statusesOf([redeem(reset, other), redeem(reset, other)]),
    ).toEqual([204, 404]);
    await fails(before.get("/me"), 401);
    await fails(signIn(user, password), 401);
    await succeeds(signIn(user, other));
  });

  test("gives a first password to an administrator who has only a token", async () => {
    const browser = browserAfter(await redeem(await issue(admin), password));
    expect((await succeeds(browser.get("/me"))).email).toBe(admin.email);
  });

  test("stops working once it is replaced or a day old", async () => {
    const user = await addUser();
    const [replaced, latest] = [await issue(user), await issue(user)];
    await fails(redeem(replaced, password), 404);
    skipTime(2 * DAY);
    await fails(redeem(latest, password), 404);
  });
});

test("the audit log tells a membership from invitation to leaving", async () => {
  const own = await addWorkspace(admin.api);
  const member = await addMember(own, "viewer");
  const path = `/members/${member.email}`;
  const grant = await succeeds(
    own.post(`${path}/grants`, { type: "kind", kind: "bucket" }),
  );
  await succeeds(own.delete(`${path}/grants/${grant.id}`));
  await succeeds(own.patch(path, { role: "editor" }));
  await succeeds(member.api.delete(`/tokens/${(await tokenOf(member)).id}`));
  await succeeds(admin.api.post("/password-resets", { email: member.email }));
  await succeeds(member.workspace.delete("/membership"));

  const entries = await itemsOf(own.get("/audit"));
  expect(entries.map(({ action }) => action).reverse()).toEqual([
    "workspace.created",
    "invitation.created",
    "member.joined",
    "grant.added",
    "grant.revoked",
    "member.role-changed",
    "token.created",
    "token.revoked",
    "password.reset-issued",
    "member.left",
  ]);
});
