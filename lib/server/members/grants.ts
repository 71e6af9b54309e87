import * as z from "zod";
import { EVERY_KIND, grantFields } from "@/forms/account/grant";
import { audit } from "../audit/record";
import type { Queries } from "../db/database";
import { newId } from "../db/values";
import { lookUp } from "../extensions/lookup";
import { isRetired } from "../extensions/store";
import { fieldProblem } from "../problem";
import type { Access } from "../workspaces/access";
import { asOwner, getMember } from "./membership";
import type { Right } from "./rights";

export const newGrantSchema = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("resource"),
    resource: grantFields.resource,
  }),
  z.strictObject({
    type: z.literal("kind"),
    kind: z.string().max(100).describe("A kind, or `*` for all."),
  }),
  z.strictObject({
    type: z.literal("label"),
    key: grantFields.key,
    value: grantFields.value.default(""),
  }),
]);

export const grantSchema = z.discriminatedUnion("type", [
  z.object({
    id: z.string(),
    type: z.literal("resource"),
    resource: z.string(),
  }),
  z.object({ id: z.string(), type: z.literal("kind"), kind: z.string() }),
  z.object({
    id: z.string(),
    type: z.literal("label"),
    key: z.string(),
    value: z.string(),
  }),
]);

type NewGrant = z.infer<typeof newGrantSchema>;
export type Grant = z.infer<typeof grantSchema>;

/** Without those on resources that have been removed. */
export function grantsIn(queries: Queries, workspaceId: string) {
  return queries
    .selectFrom("grants")
    .leftJoin("resources", (join) =>
      join.onRef("resources.id", "=", "target").on("type", "=", "resource"),
    )
    .select([
      "grants.id",
      "userId",
      "type",
      "target",
      "value",
      "resources.name",
    ])
    .where("grants.workspaceId", "=", workspaceId)
    .where("resources.removedAt", "is", null)
    .orderBy("grants.id");
}

export function toGrant({
  id,
  type,
  target,
  value,
  name,
}: Right & { id: string; name: string | null }): Grant {
  switch (type) {
    case "resource":
      return { id, type, resource: name ?? "" };
    case "kind":
      return { id, type, kind: target };
    case "label":
      return { id, type, key: target, value };
  }
}

/** Returns whether it is new. */
export async function insertGrant(
  trx: Queries,
  workspaceId: string,
  userId: string,
  right: Right,
): Promise<boolean> {
  const inserted = await trx
    .insertInto("grants")
    .values({ id: newId(), workspaceId, userId, ...right })
    .onConflict((conflict) => conflict.doNothing())
    .returning("id")
    .executeTakeFirst();
  return inserted !== undefined;
}

export async function grantToCreator(
  trx: Queries,
  { workspaceId, user }: Access,
  resourceId: string,
): Promise<void> {
  await insertGrant(trx, workspaceId, user.id, {
    type: "resource",
    target: resourceId,
    value: "",
  });
}

async function toRight(
  trx: Queries,
  workspaceId: string,
  grant: NewGrant,
  form: { stored?: { id: string } } | undefined,
): Promise<Right> {
  const { type } = grant;
  if (type === "kind") {
    const { kind } = grant;
    const isGone =
      !form || (form.stored && (await isRetired(trx, form.stored.id)));
    if (kind === EVERY_KIND || !isGone) {
      return { type, target: kind, value: "" };
    }
    throw fieldProblem("invalid", "/kind", `There is no kind named "${kind}".`);
  }
  if (type === "label") return { type, target: grant.key, value: grant.value };

  // By ID, so that it never passes to a later resource of the same name.
  const message = `There is no resource named "${grant.resource}".`;
  const { id } = await trx
    .selectFrom("resources")
    .select("id")
    .where("workspaceId", "=", workspaceId)
    .where("name", "=", grant.resource)
    .where("removedAt", "is", null)
    .executeTakeFirstOrThrow(() =>
      fieldProblem("invalid", "/resource", message),
    );
  return { type, target: id, value: "" };
}

export async function addGrant(
  access: Access,
  email: string,
  grant: NewGrant,
): Promise<Grant> {
  const { workspaceId } = access;
  const form =
    grant.type === "kind"
      ? await lookUp(access, {
          type: "form",
          name: grant.kind,
          from: "workspace",
        })
      : undefined;
  return asOwner(access, async (trx) => {
    const member = await getMember(trx, workspaceId, email);
    const right = await toRight(trx, workspaceId, grant, form);
    if (await insertGrant(trx, workspaceId, member.id, right)) {
      await audit(trx, access, {
        action: "grant.added",
        subject: member.email,
        details: grant,
      });
    }
    const row = await grantsIn(trx, workspaceId)
      .where((eb) => eb.and({ userId: member.id, ...right }))
      .executeTakeFirstOrThrow();
    return toGrant(row);
  });
}

/** A grant that is already gone is no error. */
export function revokeGrant(
  access: Access,
  email: string,
  grantId: string,
): Promise<void> {
  const { workspaceId } = access;
  return asOwner(access, async (trx) => {
    const member = await getMember(trx, workspaceId, email);
    const row = await grantsIn(trx, workspaceId)
      .where("userId", "=", member.id)
      .where("grants.id", "=", grantId)
      .executeTakeFirst();
    if (!row) return;

    const { id, ...details } = toGrant(row);
    await trx.deleteFrom("grants").where("id", "=", id).execute();
    await audit(trx, access, {
      action: "grant.revoked",
      subject: member.email,
      details,
    });
  });
}
