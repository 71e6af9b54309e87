import { editableForm, type EditableForm } from "@/forms/resource-form";
import type { JsonObject } from "@/lib/patch/json";
import type { Driver } from "@/lib/providers/provider";
import { retrying } from "../changes/retry";
import { connect } from "../connections/client";
import { openSettings, type ConnectionRow } from "../connections/settings";
import { db } from "../db/database";
import type { ResourceRow } from "./resources";

/** A resource at its provider, with what it takes to read and write it. */
export interface Target extends EditableForm {
  id: string;
  driver: Driver;
  settleTime: number;
  /** The live spec, or nothing if it does not exist. Retries when it can. */
  read(): Promise<JsonObject | undefined>;
}

export function targetAt(
  workspace: string,
  connection: ConnectionRow,
  { kind, remoteId }: { kind: string; remoteId: string },
): Target {
  const names = { workspace, connection: connection.name };
  const client = connect(names, openSettings(connection));
  const driver = client.driver(kind);
  return {
    ...editableForm({ kind, remoteId, provider: connection.provider }),
    id: remoteId,
    driver,
    settleTime: client.settleTime,
    read: () => retrying(() => driver.read(remoteId)),
  };
}

export async function targetOf(resource: ResourceRow): Promise<Target> {
  const connection = await db()
    .selectFrom("connections")
    .selectAll()
    .where("id", "=", resource.connectionId)
    .executeTakeFirstOrThrow();
  return targetAt(resource.workspace, connection, resource);
}
