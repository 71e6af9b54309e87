import { hashPassword } from "better-auth/crypto";
import { afterAll, expect, onTestFinished, vi } from "vitest";
import type { Role } from "@/forms/account/members";
import { createToken } from "@/lib/server/auth/tokens";
import { insertUser } from "@/lib/server/auth/users";
import { db } from "@/lib/server/db/database";
import { withToken, type Client, type Reply } from "./client";
import { newInstance } from "./instance";

export { browserAfter, client, withToken, type Client } from "./client";
export { newInstance, ON_POSTGRES } from "./instance";

let names = 0;

/** A name that nothing else in this test file has. */
export const unique = (stem: string) => `${stem}-${++names}`;

/** Closed when the test file's Formwork is. */
export const openServers: { close(): Promise<void> }[] = [];

/** A running Formwork for one test file, with an administrator's workspace. */
export async function startFormwork() {
  const instance = await newInstance();
  afterAll(instance.remove);
  afterAll(() => Promise.all(openServers.splice(0).map((one) => one.close())));
  await instance.start();
  const admin = await addUser({ administrator: true });
  const workspace = await addWorkspace(admin.api, "team");
  return { instance, admin, workspace };
}

export async function addUser({ administrator = false, password = "" } = {}) {
  const email = `${unique("user")}@example.com`;
  const passwordHash = password && (await hashPassword(password));
  const user = await insertUser(db(), { email, passwordHash, administrator });
  const { token } = await createToken(db(), user, { name: "Tests" });
  return { ...user, token, api: withToken(token) };
}

export async function addWorkspace(api: Client, name = unique("team")) {
  await succeeds(api.post("/workspaces", { name, provider: "local" }));
  return api.at(`/workspaces/${name}`);
}

/** A new user who has accepted an invitation. `workspace` is an owner's client. */
export async function addMember(
  workspace: Client,
  role: Role,
  { editAll }: { editAll?: boolean } = {},
) {
  const user = await addUser();
  const { link } = await succeeds(
    workspace.post("/invitations", { email: user.email, role, editAll }),
  );
  const joined = await succeeds(
    user.api.post(`/me/memberships${new URL(link).search}`),
  );
  return { ...user, workspace: user.api.at(`/workspaces/${joined.workspace}`) };
}

/** Creates or adopts a resource, by default a bucket on `local`. */
export async function addResource(workspace: Client, request: object) {
  const defaults = { name: unique("res"), kind: "bucket", connection: "local" };
  const { name } = await succeeds(
    workspace.post("/resources", { ...defaults, ...request }),
  );
  return { ...workspace.at(`/resources/${name}`), name: String(name) };
}

/** The body of a call that has to work. */
export async function succeeds(call: Promise<Reply>) {
  const { status, text, body } = await call;
  expect(status, text).toBeLessThan(300);
  return body;
}

/** The problem of a call that has to fail in exactly this way. */
export async function fails(
  call: Promise<Reply>,
  status: number,
  code?: string,
) {
  const reply = await call;
  expect(reply.status, reply.text).toBe(status);
  if (code) expect(reply.body.code, reply.text).toBe(code);
  return reply.body;
}

export function pointers(problem: { errors?: { pointer: string }[] }) {
  return problem.errors?.map(({ pointer }) => pointer);
}

/** The state of each step of a change, or of the problem that it ended in. */
export function stepStates(change: { journal: { state: string }[] }) {
  return change.journal.map(({ state }) => state);
}

/** Moves the server's clock ahead for the rest of the test. */
export function skipTime(milliseconds: number) {
  const now = Date.now() + milliseconds;
  vi.useFakeTimers({ now, toFake: ["Date"], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
}
