import { editableForm, type EditableForm } from "@/forms/resource-form";
import { objectFrom, type JsonObject } from "@/lib/patch/json";
import type { Driver, Step } from "@/lib/providers/provider";
import { retrying } from "../changes/retry";
import { connect } from "../connections/client";
import { openSettings, type ConnectionRow } from "../connections/settings";
import { db } from "../db/database";
import { formOf } from "../forms/form-of";
import { keepingSecrets } from "../secrets/driver";
import type { ResourceRow } from "./resources";
import { specAt } from "./revisions";

/** A resource at its provider, with what it takes to read and write it. */
export interface Target extends EditableForm {
  id: string;
  workspaceId: string;
  driver: Driver;
  settleTime: number;
  /** The live spec, or nothing if it does not exist. Retries when it can. */
  read(part?: string, step?: Step): Promise<JsonObject | undefined>;
  /** Its lasting ID, if `id` is only its name. Otherwise `id`. */
  identify(): Promise<string>;
}

type Identity = Pick<
  ResourceRow,
  "id" | "name" | "kind" | "formId" | "remoteId"
> & { revision?: number };

async function recordedSpec({ id, revision }: Identity): Promise<JsonObject> {
  return revision ? specAt(db(), id, revision) : {};
}

/** With `creating`, it is what that spec will be found by once it exists. */
export async function targetAt(
  workspace: string,
  connection: ConnectionRow,
  resource: Identity,
  creating?: JsonObject,
): Promise<Target> {
  const { kind, name } = resource;
  const names = { workspace, connection: connection.name };
  const client = connect(names, openSettings(connection));
  const form = await formOf(resource);
  const bare = client.driver(kind, form);
  const id = (creating && bare.idOfNew?.(name, creating)) ?? resource.remoteId;
  const { provider } = connection;
  const editable = editableForm(form, { remoteId: id, provider });
  const driver = keepingSecrets(bare, resource.id, editable);
  return {
    ...editable,
    id,
    workspaceId: connection.workspaceId,
    driver,
    settleTime: client.settleTime,
    async read(part, step) {
      const live = await retrying(() => driver.read(id, part, step));
      const omitted = driver.unreported?.filter(
        (key) => live?.[key] === undefined,
      );
      if (!live || part !== undefined || !omitted?.length) return live;
      const spec = creating ?? (await recordedSpec(resource));
      return { ...live, ...objectFrom(omitted.map((key) => [key, spec[key]])) };
    },
    identify: async () =>
      (await retrying(async () => driver.identify?.(id))) ?? id,
  };
}

export async function targetOf(
  resource: ResourceRow,
  creating?: JsonObject,
): Promise<Target> {
  const connection = await db()
    .selectFrom("connections")
    .selectAll()
    .where("id", "=", resource.connectionId)
    .executeTakeFirstOrThrow();
  return targetAt(resource.workspace, connection, resource, creating);
}
