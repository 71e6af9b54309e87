import * as z from "zod";
import { BUILT_IN, connectionFormFor } from "@/forms/connections";
import { secretKeys } from "@/forms/connections/connection-form";
import type { JsonObject } from "@/lib/patch/json";
import { objectSchema } from "@/lib/schema/json-schema";
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { newId, timestamp } from "../db/values";
import { deploymentOn } from "../deployments/rows";
import { inWorkspace } from "../events/publish";
import { fieldProblem, notFound, Problem } from "../problem";
import { unseal } from "../secrets/cipher";
import type { Access } from "../workspaces/access";
import { connect, testClient, type TestResult } from "./client";
import {
  checkPatchedSettings,
  checkSettings,
  openSettings,
  settingsColumns,
  type CheckedSettings,
  type ConnectionRow,
} from "./settings";

export const connectionSchema = z.object({
  name: z.string(),
  provider: z.string(),
  settings: objectSchema.describe("Without the secrets."),
  secrets: z.array(z.string()).describe("The names of the secrets it holds."),
  createdAt: z.string(),
  secretsChangedAt: z.string(),
});

export type Connection = z.infer<typeof connectionSchema>;

interface NewConnection {
  name: string;
  provider: string;
  settings: JsonObject;
}

export function toConnection(row: ConnectionRow): Connection {
  const { name, provider, createdAt, secretsChangedAt } = row;
  const settings = JSON.parse(row.settings);
  const secrets = Object.keys(unseal(row.secrets, row.id));
  // A module may have made a secret of a setting since it was saved.
  for (const key of secretKeys(connectionFormFor(provider))) {
    if (Reflect.has(settings, key)) secrets.push(key);
    Reflect.deleteProperty(settings, key);
  }
  return { name, provider, settings, secrets, createdAt, secretsChangedAt };
}

function connectionsIn({ workspaceId }: Access) {
  return db()
    .selectFrom("connections")
    .selectAll()
    .where("workspaceId", "=", workspaceId);
}

export function findConnection(access: Access, name: string) {
  return connectionsIn(access).where("name", "=", name).executeTakeFirst();
}

export async function getConnection(access: Access, name: string) {
  const row = await findConnection(access, name);
  if (!row) throw notFound("connection", name);
  return row;
}

export async function listConnections(access: Access, page: PageQuery) {
  const rows = await connectionsIn(access)
    .where("name", ">", page.cursor ?? "")
    .orderBy("name")
    .limit(page.limit + 1)
    .execute();
  return toPage(rows.map(toConnection), page, (connection) => connection.name);
}

export async function insertConnection(
  trx: Queries,
  workspaceId: string,
  { name, ...checked }: CheckedSettings & { name: string },
): Promise<Connection> {
  const id = newId();
  const row = await trx
    .insertInto("connections")
    .values({
      id,
      workspaceId,
      name,
      provider: checked.provider,
      ...settingsColumns(id, checked),
      createdAt: timestamp(),
      secretsChangedAt: timestamp(),
    })
    .onConflict((conflict) => conflict.doNothing())
    .returningAll()
    .executeTakeFirst();
  if (row) return toConnection(row);
  const message = `A connection named "${name}" exists. Choose another name.`;
  throw fieldProblem("already-exists", "/name", message);
}

export async function createConnection(
  access: Access,
  { name, provider, settings }: NewConnection,
): Promise<Connection> {
  const checked = await checkSettings(access.user, provider, settings);
  return inWorkspace(access.workspaceId, async (trx) => {
    const connection = await insertConnection(trx, access.workspaceId, {
      name,
      ...checked,
    });
    const details = { provider, settings: connection.settings };
    await audit(trx, access, {
      action: "connection.created",
      subject: name,
      details,
    });
    return connection;
  });
}

function test(access: Access, connection: string, checked: CheckedSettings) {
  const workspace = access.workspace.name;
  return testClient(connect({ workspace, connection }, checked));
}

export async function testNewConnection(
  access: Access,
  { provider, settings }: Omit<NewConnection, "name">,
): Promise<TestResult> {
  const checked = await checkSettings(access.user, provider, settings);
  return test(access, provider, checked);
}

/** Tests a saved connection, as it would be after `patch`. */
export async function testConnection(
  access: Access,
  name: string,
  patch: JsonObject,
): Promise<TestResult> {
  const row = await getConnection(access, name);
  // As it is saved, it is tested exactly as any member may use it.
  const checked =
    Object.keys(patch).length === 0
      ? openSettings(row)
      : await checkPatchedSettings(access.user, row, patch);
  return test(access, name, checked);
}

/** With `verify`, settings that do not work never replace ones that may. */
export async function updateConnection(
  access: Access,
  name: string,
  patch: JsonObject,
  { verify }: { verify: boolean },
): Promise<Connection> {
  const row = await getConnection(access, name);
  const checked = await checkPatchedSettings(access.user, row, patch);
  if (verify) {
    const { ok, cause, message } = await test(access, name, checked);
    const detail = `${message} Nothing was changed.`;
    if (!ok) throw new Problem("invalid", detail, { cause });
  }

  const secrets = secretKeys(connectionFormFor(row.provider));
  const rotated = secrets.some((key) => patch[key] !== undefined);
  return inWorkspace(access.workspaceId, async (trx) => {
    const updated = await trx
      .updateTable("connections")
      .set(settingsColumns(row.id, checked))
      .$if(rotated, (query) => query.set({ secretsChangedAt: timestamp() }))
      .where("id", "=", row.id)
      // Sealing is randomised, so this tells whether anyone saved meanwhile.
      .where("secrets", "=", row.secrets)
      .returningAll()
      .executeTakeFirst();
    if (!updated)
      throw new Problem(
        "conflict",
        "Someone else just changed this connection. Try again.",
      );

    const connection = toConnection(updated);
    await audit(trx, access, {
      action: rotated ? "connection.rotated" : "connection.updated",
      subject: name,
      details: { settings: connection.settings },
    });
    return connection;
  });
}

export async function deleteConnection(access: Access, name: string) {
  const { id } = await getConnection(access, name);
  if (name === BUILT_IN) {
    throw new Problem(
      "in-use",
      `Every workspace keeps its "${name}" connection.`,
    );
  }
  await inWorkspace(access.workspaceId, async (trx) => {
    const resource = await trx
      .selectFrom("resources")
      .select("name")
      .where("connectionId", "=", id)
      .where("removedAt", "is", null)
      .executeTakeFirst();
    if (resource) {
      const detail = `The resource "${resource.name}" uses this connection. Stop managing it first.`;
      throw new Problem("in-use", detail);
    }
    const deployment = await deploymentOn(trx, access, name);
    if (deployment) {
      const detail = `The deployment "${deployment.name}" uses this connection. Tear it down or forget it first.`;
      throw new Problem("in-use", detail);
    }
    await trx.deleteFrom("connections").where("id", "=", id).execute();
    await audit(trx, access, { action: "connection.deleted", subject: name });
  });
}
