import { connectionFormFor, supportFor } from "@/forms/connections";
import type { JsonObject } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import type { FileText } from "@/lib/providers/documents/documents";
import { listed } from "@/lib/schema/messages";
import type { Intent } from "../approvals/request";
import type { Outcome, Planned, Submission } from "../changes/submission";
import { planAdoption, planCreation } from "../changes/plan";
import { submit } from "../changes/submit";
import { findConnection } from "../connections/connections";
import type { ConnectionRow } from "../connections/settings";
import { db, type Queries } from "../db/database";
import { newId, timestamp } from "../db/values";
import { formOf } from "../forms/form-of";
import { isRetired } from "../extensions/store";
import { findKind, listKinds } from "../forms/kinds";
import { grantToCreator } from "../members/grants";
import { fieldProblem, notFound } from "../problem";
import { concealPatch } from "../secrets/conceal";
import { forgetSecrets } from "../secrets/vault";
import type { Access } from "../workspaces/access";
import { refuseIfBeingCreated } from "./being-created";
import { targetAt } from "./target";
import { formatOfUpload, withUpload } from "./upload";

interface NewResource {
  name: string;
  kind: string;
  connection: string;
}

export async function connectionOffering(
  access: Access,
  {
    kind,
    connection: name,
    adopt,
  }: Omit<NewResource, "name"> & { adopt?: string },
): Promise<{ connection: ConnectionRow; formId: string | null }> {
  const connection = await findConnection(access, name);
  if (!connection) {
    const message = `There is no connection named "${name}".`;
    throw fieldProblem("invalid", "/connection", message);
  }
  const { provider } = connection;
  const { unavailable, module } = connectionFormFor(provider);
  if (unavailable) throw fieldProblem("invalid", "/connection", unavailable);
  const key = await findKind(access, kind);
  if (key && supportFor(provider, { kind, custom: key.formId !== null })) {
    // A form decides which files can be opened, and what in them is a secret.
    const reachesFiles = provider !== "local" || adopt !== undefined;
    if (key.source === "user" && access.role !== "owner" && reachesFiles) {
      const message = `"${kind}" is your own form, which can only make new resources on \`local\`. Ask an owner to add it to the workspace.`;
      throw fieldProblem("forbidden", "/kind", message);
    }
    return { connection, formId: key.formId };
  }
  const kinds = (await listKinds(access))
    .filter((other) => supportFor(provider, other))
    .map((other) => other.kind);
  const otherwise = module ? "no form that you have" : "only custom forms";
  const message = `The connection "${name}" offers ${listed(kinds) || otherwise}, not "${kind}".`;
  throw fieldProblem("invalid", "/kind", message);
}

interface Identity {
  id: string;
  name: string;
  kind: string;
  formId: string | null;
  remoteId: string;
}

function nameTaken(name: string) {
  const message = `A resource named "${name}" exists. Choose another name.`;
  return fieldProblem("already-exists", "/name", message);
}

/** The columns that the resources which could be the same thing have in common. */
export function rivalsOf({ id, provider }: ConnectionRow, kind: string) {
  const { idsArePaths } = connectionFormFor(provider);
  return { connectionId: id, ...(!idsArePaths && { kind }) };
}

/** Each name, and each thing at a provider, belongs to one resource. */
async function refuseTaken(
  queries: Queries,
  connection: ConnectionRow,
  { name, kind, remoteId }: Identity,
) {
  const others = await queries
    .selectFrom("resources")
    .select("name")
    .where("workspaceId", "=", connection.workspaceId)
    .where("removedAt", "is", null)
    .where((eb) =>
      eb.or([
        eb("name", "=", name),
        eb.and({ ...rivalsOf(connection, kind), remoteId }),
      ]),
    )
    .execute();

  if (others.some((other) => other.name === name)) throw nameTaken(name);
  if (others[0]) {
    const message = `"${remoteId}" is already managed, as the resource "${others[0].name}".`;
    const pointer = remoteId === name ? "/name" : "/adopt";
    throw fieldProblem("already-exists", pointer, message);
  }
}

async function reserve(
  trx: Queries,
  connection: ConnectionRow,
  resource: Identity,
) {
  // Either may have changed while the provider was being asked.
  await trx
    .selectFrom("connections")
    .select("id")
    .where("id", "=", connection.id)
    .executeTakeFirstOrThrow(() => notFound("connection", connection.name));
  await refuseTaken(trx, connection, resource);
  const { kind, formId } = resource;
  if (formId !== null && (await isRetired(trx, formId))) {
    const message = `The form "${kind}" has just been changed. Try again.`;
    throw fieldProblem("conflict", "/kind", message);
  }

  const reserved = await trx
    .insertInto("resources")
    .values({
      ...resource,
      workspaceId: connection.workspaceId,
      connectionId: connection.id,
      revision: 0,
      summary: "",
      checkedAt: timestamp(),
      updatedAt: timestamp(),
    })
    .onConflict((conflict) => conflict.doNothing())
    .returning("id")
    .executeTakeFirst();
  if (!reserved) throw nameTaken(resource.name);
}

function submitNew(
  access: Access,
  connection: ConnectionRow,
  resource: Identity,
  submission: Submission,
  plan: () => Promise<Planned>,
  intent?: Intent,
): Promise<Outcome> {
  return submit(access, resource, submission, {
    intent,
    async plan() {
      await refuseTaken(db(), connection, resource);
      return plan();
    },
    async alongside(trx) {
      await reserve(trx, connection, resource);
      await grantToCreator(trx, access, resource.id);
    },
  }).finally(() => forgetUnlessReserved(resource.id));
}

/** A rehearsal or a refusal leaves no resource for its secrets to belong to. */
async function forgetUnlessReserved(id: string) {
  const reserved = await db()
    .selectFrom("resources")
    .select("id")
    .where("id", "=", id)
    .executeTakeFirst();
  if (!reserved) await forgetSecrets(db(), id);
}

export async function createResource(
  access: Access,
  request: NewResource & {
    spec: JsonObject;
    /** In place of `spec`. */
    file?: { name: string; text: string };
  },
  submission: Submission,
): Promise<Outcome> {
  const { name, kind, file } = request;
  const { connection, formId } = await connectionOffering(access, request);
  const { format } = await formOf({ kind, formId });
  // As in a patch, null means absent. In a file, it is a value.
  const given = format ? request.spec : applyMergePatch({}, request.spec);
  const named = { id: newId(), name, kind, formId, remoteId: name };
  const targetBy = (resource: Identity) =>
    targetAt(access.workspace.name, connection, resource, given);

  let target = await targetBy(named);
  const { documents } = target.driver;
  if (documents && format) {
    const remoteId = documents.idOfNew(name, format, file?.name);
    target = await targetBy({ ...named, remoteId });
  } else if (file) {
    const message = `A resource of the kind "${kind}" is not a single file. Give \`spec\` instead.`;
    throw fieldProblem("invalid", "/file", message);
  }
  const refusal = target.driver.refuseName?.(target.id);
  if (refusal) {
    const pointer = target.id === file?.name ? "/file/name" : "/name";
    throw fieldProblem("invalid", pointer, refusal);
  }

  const resource = { ...named, remoteId: target.id };
  const create = (content: { spec: JsonObject; file?: FileText }) =>
    submitNew(
      access,
      connection,
      resource,
      submission,
      () => planCreation(target, content.spec, content.file),
      { type: "create", ...content },
    );
  if (file) {
    const upload = { format: formatOfUpload(file.name), text: file.text };
    return withUpload(target, resource.id, upload, create);
  }
  const edit = { base: {}, patch: given };
  return create({
    spec: await concealPatch(resource.id, target.form.root, edit),
  });
}

/** Starts managing something that exists, without writing to it. */
export async function adoptResource(
  access: Access,
  request: NewResource & { adopt: string },
  submission: Submission,
): Promise<Outcome> {
  const { name, kind, adopt } = request;
  const { connection, formId } = await connectionOffering(access, request);
  const targetBy = (resource: Identity) =>
    targetAt(access.workspace.name, connection, resource);
  const named = { id: newId(), name, kind, formId, remoteId: adopt };
  const resource = {
    ...named,
    remoteId: await (await targetBy(named)).identify(),
  };
  const note = submission.note ?? "Adopted";
  return submitNew(
    access,
    connection,
    resource,
    { ...submission, note },
    async () => {
      const target = await targetBy(resource);
      const planned = await planAdoption(target);
      await refuseIfBeingCreated(target, connection.id, planned.spec ?? {});
      return planned;
    },
  );
}
