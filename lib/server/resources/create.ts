import { connectionFormFor } from "@/forms/connections";
import type { JsonObject } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import type { Outcome, Submission } from "../changes/submission";
import { planAdoption, planCreation } from "../changes/plan";
import { submit } from "../changes/submit";
import { findConnection } from "../connections/connections";
import type { ConnectionRow } from "../connections/settings";
import type { Queries } from "../db/database";
import { newId, timestamp } from "../db/values";
import { fieldProblem } from "../problem";
import type { Access } from "../workspaces/access";
import { targetAt } from "./target";

interface NewResource {
  name: string;
  kind: string;
  connection: string;
}

export async function connectionOffering(
  access: Access,
  { kind, connection: name }: Omit<NewResource, "name">,
): Promise<ConnectionRow> {
  const connection = await findConnection(access, name);
  if (!connection) {
    const message = `There is no connection named "${name}".`;
    throw fieldProblem("invalid", "/connection", message);
  }
  const kinds = Object.keys(connectionFormFor(connection.provider).kinds);
  if (!kinds.includes(kind)) {
    const message = `The connection "${name}" offers ${kinds.join(" and ")}, not "${kind}".`;
    throw fieldProblem("invalid", "/kind", message);
  }
  return connection;
}

/** Claims the name, and the thing at the provider, for a new resource. */
async function reserve(
  trx: Queries,
  connection: ConnectionRow,
  resource: { id: string; name: string; kind: string; remoteId: string },
) {
  const { workspaceId, id: connectionId } = connection;
  const reserved = await trx
    .insertInto("resources")
    .values({
      ...resource,
      workspaceId,
      connectionId,
      revision: 0,
      summary: "",
      updatedAt: timestamp(),
    })
    .onConflict((conflict) => conflict.doNothing())
    .returning("id")
    .executeTakeFirst();
  if (!reserved) {
    const message = `This workspace already has a resource named "${resource.name}", or already manages "${resource.remoteId}" through this connection.`;
    throw fieldProblem("already-exists", "/name", message);
  }
}

export async function createResource(
  access: Access,
  request: NewResource & { spec: JsonObject },
  submission: Submission,
): Promise<Outcome> {
  const { name, kind } = request;
  const connection = await connectionOffering(access, request);
  const resource = { id: newId(), name, kind, remoteId: name };
  const target = targetAt(access.workspace.name, connection, resource);
  const refusal = target.driver.refuseName?.(name);
  if (refusal) throw fieldProblem("invalid", "/name", refusal);

  // As in a patch, null means absent.
  const spec = applyMergePatch({}, request.spec);
  return submit(access, resource, submission, {
    plan: () => planCreation(target, spec),
    alongside: (trx) => reserve(trx, connection, resource),
  });
}

/** Starts managing something that exists, without writing to it. */
export async function adoptResource(
  access: Access,
  request: NewResource & { adopt: string },
  submission: Submission,
): Promise<Outcome> {
  const { name, kind, adopt } = request;
  const connection = await connectionOffering(access, request);
  const resource = { id: newId(), name, kind, remoteId: adopt };
  const target = targetAt(access.workspace.name, connection, resource);
  const note = submission.note ?? "Adopted";
  return submit(
    access,
    resource,
    { ...submission, note },
    {
      plan: () => planAdoption(target),
      alongside: (trx) => reserve(trx, connection, resource),
    },
  );
}
