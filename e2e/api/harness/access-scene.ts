import { afterAll } from "vitest";
import { startReceiver } from "@/e2e/fakes/webhook-receiver";
import { signInVouched } from "@/lib/server/auth/sessions";
import { settings } from "@/lib/server/settings";
import {
  addMember,
  addResource,
  addUser,
  startFormwork,
  succeeds,
  unique,
} from ".";
import { addBlueprint, reaches, startDeployment } from "./deployments";
import { addConnection, adoptBucket } from "./s3";

const BLUEPRINT = {
  inputs: { note: { type: "string", default: "first" } },
  components: [
    {
      name: "store",
      title: "Store",
      resources: [
        {
          id: "it",
          name: "{{deployment.name}}",
          kind: "bucket",
          spec: { tags: { note: "{{answers.note}}" } },
        },
      ],
    },
  ],
};

async function signedIn(user) {
  const cookies = (await signInVouched(user)).getSetCookie();
  const cookie = cookies.map((line) => line.split(";")[0]).join("; ");
  return { ...user, headers: { cookie, origin: settings().origin } };
}

/** A workspace with a caller of every sort, and things for them to act on. */
export async function startScene() {
  const { admin, workspace } = await startFormwork();
  const receiver = await startReceiver();
  afterAll(receiver.close);
  const { s3, bucket } = await adoptBucket(workspace);
  const post = (path, body) => succeeds(workspace.post(path, body));
  const tokenOf = ({ api }, scope = "write") =>
    succeeds(api.post("/tokens", { name: "Scene", scope }));
  const invite = (email) => post("/invitations", { email, role: "viewer" });
  const secretOf = ({ link }) => new URL(link).searchParams.get("token");
  const blueprint = await addBlueprint(workspace, BLUEPRINT);

  const newCallers = async () => ({
    owner: await signedIn(await addMember(workspace, "owner")),
    editor: await signedIn(await addMember(workspace, "editor")),
    "editor without grants": await signedIn(
      await addMember(workspace, "editor", { editAll: false }),
    ),
    viewer: await signedIn(await addMember(workspace, "viewer")),
    // The token of an owner who is also an administrator.
    "read-only token": {
      ...admin,
      headers: {
        authorization: `Bearer ${(await tokenOf(admin, "read")).token}`,
      },
    },
    // An administrator, which is no way into a workspace.
    outsider: await signedIn(await addUser({ administrator: true })),
    "no login": { ...(await addUser()), headers: {} },
  });

  /** By the name that the table uses. Each gets `need`, and the caller. */
  const things = {
    kind: () => "bucket",
    revision: () => 1,
    name: () => unique("name"),
    address: () => `${unique("new")}@example.com`,
    bucket: () => bucket.name,
    folder: async () =>
      (
        await post("/connections", {
          name: unique("folder"),
          provider: "local",
        })
      ).name,
    async form() {
      const name = unique("form");
      const schema = { type: "object" };
      await succeeds(workspace.put(`/forms/${name}`, { schema }));
      return name;
    },
    resource: async () => (await addResource(workspace, { spec: {} })).name,
    draft: async (need) =>
      (
        await succeeds(
          workspace.get(`/resources/${await need("resource")}/draft`),
        )
      ).id,
    connection: () => addConnection(workspace, s3.settings),
    async change(need) {
      const resource = workspace.at(`/resources/${await need("resource")}`);
      await succeeds(
        resource.put("/approval-rule", { approvals: 2, scope: "all" }),
      );
      return (await succeeds(resource.patch("", { tags: { a: "b" } }))).id;
    },
    blueprint: () => blueprint,
    async deployment() {
      const deployment = await startDeployment(workspace, { blueprint });
      await reaches(deployment, "succeeded");
      return deployment.name;
    },
    run: async (need) =>
      (
        await succeeds(
          workspace.get(`/deployments/${await need("deployment")}`),
        )
      ).run.id,
    async wizardDraft(need) {
      const path = `/deployments/${await need("deployment")}/draft`;
      return (await succeeds(workspace.get(path))).id;
    },
    async awaiting(need) {
      const name = await need("deployment");
      const rule = { approvals: 2, scope: "all" };
      await succeeds(workspace.put(`/resources/${name}/approval-rule`, rule));
      await post(`/deployments/${name}/runs`, { answers: { note: "second" } });
      return name;
    },
    builtInBlueprint: () => "backups",
    own: () => "user",
    shared: () => "workspace",
    extensionType: () => "template",
    template: async () =>
      (
        await succeeds(
          workspace.put(`/templates/${unique("template")}`, { content: "" }),
        )
      ).name,
    member: async () => (await addMember(workspace, "viewer")).email,
    grant: async (need) =>
      (
        await post(`/members/${await need("member")}/grants`, {
          type: "kind",
          kind: "*",
        })
      ).id,
    invitation: async (need) => (await invite(await need("address"))).id,
    joinLink: async (need) => secretOf(await invite(await need("address"))),
    resetLink: async (need) =>
      secretOf(
        await succeeds(
          admin.api.post("/password-resets", { email: await need("member") }),
        ),
      ),
    webhook: async () =>
      (
        await post("/webhooks", {
          name: unique("hook"),
          url: receiver.origin,
          events: ["drift.detected"],
        })
      ).name,
    delivery: async (need) =>
      (await post(`/webhooks/${await need("webhook")}/test`)).id,
    ownToken: async (_, caller) => (await tokenOf(caller)).id,
    async ownLink(_, { email }) {
      const host = await addUser();
      const name = unique("other");
      await succeeds(host.api.post("/workspaces", { name, provider: "local" }));
      return secretOf(
        await succeeds(
          host.api.post(`/workspaces/${name}/invitations`, {
            email,
            role: "viewer",
          }),
        ),
      );
    },
  };

  let made = new Map();
  return {
    newCallers,
    /** Replaces each `<thing>` in `text`, making the thing if need be. */
    async fill(text, caller) {
      async function need(name) {
        if (name.startsWith("own")) return things[name](need, caller);
        if (!made.has(name)) made.set(name, await things[name](need));
        return made.get(name);
      }
      for (const [mark, name] of text.matchAll(/<(\w+)>/g)) {
        text = text.replace(mark, await need(name));
      }
      return text;
    },
    /** After a write, the next caller gets things that nobody has touched. */
    reset: () => void (made = new Map()),
  };
}
