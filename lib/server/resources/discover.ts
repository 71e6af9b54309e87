import { retrying } from "../changes/retry";
import { connect } from "../connections/client";
import { openSettings } from "../connections/settings";
import { db } from "../db/database";
import { toPage } from "../db/paging";
import { formOf } from "../forms/form-of";
import type { Access } from "../workspaces/access";
import { connectionOffering, rivalsOf } from "./create";

const PAGE_SIZE = 1000;

/** What a connection has of a kind, leaving out what is already managed. */
export async function discover(
  access: Access,
  source: { connection: string; kind: string },
  { cursor = "" }: { cursor?: string },
) {
  const { connection, formId } = await connectionOffering(access, source);
  const names = { ...source, workspace: access.workspace.name };
  const form = await formOf({ ...source, formId });
  const driver = connect(names, openSettings(connection)).driver(
    form.kind,
    form,
  );
  const managed = await db()
    .selectFrom("resources")
    .select("remoteId")
    .where((eb) => eb.and(rivalsOf(connection, source.kind)))
    .where("removedAt", "is", null)
    .execute();
  const taken = new Set(managed.map((resource) => resource.remoteId));

  const free = (await retrying(() => driver.list()))
    .filter(({ value }) => value > cursor && !taken.has(value))
    .sort((a, b) => (a.value < b.value ? -1 : 1));
  return toPage(free, { limit: PAGE_SIZE }, ({ value }) => value);
}
