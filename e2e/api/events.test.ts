import { expect, onTestFinished, test, vi } from "vitest";
import { API_ROOT, handleApi } from "@/lib/server/api/handle";
import { settings } from "@/lib/server/settings";
import {
  addMember,
  addResource,
  addUser,
  addWorkspace,
  fails,
  startFormwork,
  succeeds,
} from "./harness";

const { admin } = await startFormwork();

/** Collects a user's events until the stream or the test ends. */
async function listen({ token }) {
  const request = new Request(`${settings().origin}${API_ROOT}/events`, {
    headers: { authorization: `Bearer ${token}` },
  });
  const reader = (await handleApi(request)).body
    .pipeThrough(new TextDecoderStream())
    .getReader();
  onTestFinished(() => reader.cancel());
  const events = [];
  const ended = (async () => {
    for (let chunk; (chunk = (await reader.read()).value);) {
      if (chunk.startsWith("data: ")) events.push(JSON.parse(chunk.slice(6)));
    }
  })();
  const hears = (event) =>
    vi.waitFor(
      () => expect(events).toContainEqual(expect.objectContaining(event)),
      20_000,
    );
  return { events, ended, hears };
}

const edit = (id, value) => ({
  id: id.padStart(8, "0"),
  op: "set",
  at: ["name"],
  value,
});

async function draftOf(workspace) {
  const resource = await addResource(workspace, {
    kind: "file-storage",
    spec: {},
  });
  const { id } = await succeeds(resource.get("/draft"));
  const send = (...edits) =>
    succeeds(resource.post("/draft/edits", { draft: id, after: 0, edits }));
  return { resource, id, send };
}

test("members hear edits in the server's order, and outsiders hear nothing", async () => {
  const workspace = await addWorkspace(admin.api);
  const { resource, id, send } = await draftOf(workspace);
  const member = await listen(await addMember(workspace, "viewer"));
  const outsider = await listen(await addUser());

  await Promise.all(
    Array.from({ length: 20 }, (_, n) => send(edit(`${n}`, `v${n}`))),
  );
  const { edits } = await succeeds(resource.get("/draft"));
  await succeeds(resource.delete("/draft"));
  await member.hears({ type: "draft", id, closed: true });

  expect(member.events.flatMap((event) => event.edits ?? [])).toEqual(edits);
  expect(outsider.events).toEqual([{ type: "ready", workspaces: [] }]);
});

test("a large edit is announced rather than sent", async () => {
  const workspace = await addWorkspace(admin.api);
  const { id, send } = await draftOf(workspace);
  const stream = await listen(admin);
  await send(edit("1", "x".repeat(100_000)));
  await stream.hears({ type: "draft", id, closed: false, edits: [] });
});

test("presence names its user, whatever the sender claims", async () => {
  const workspace = await addWorkspace(admin.api);
  const { resource } = await draftOf(workspace);
  const stream = await listen(admin);
  await succeeds(
    resource.post("/presence", {
      client: "abcdefgh",
      state: "here",
      at: ["name"],
      user: "someone@example.com",
    }),
  );
  await stream.hears({
    type: "presence",
    resource: resource.name,
    user: admin.email,
    at: ["name"],
  });
});

test("removal ends a member's stream before anything later reaches it", async () => {
  const workspace = await addWorkspace(admin.api);
  const { send } = await draftOf(workspace);
  const member = await addMember(workspace, "editor");
  const stream = await listen(member);

  await succeeds(workspace.delete(`/members/${member.email}`));
  await send(edit("1", "after-removal"));
  await stream.ended;
  expect(JSON.stringify(stream.events)).not.toContain("after-removal");
  await fails(member.workspace.get(), 404);
});
