import type { JsonObject } from "@/lib/patch/json";
import type { FileText } from "@/lib/providers/documents/documents";
import {
  planCreation,
  planDeletion,
  planUpdate,
  type Update,
} from "../changes/plan";
import type { Planned } from "../changes/submission";
import type { Queries } from "../db/database";
import type { DraftPosition } from "../drafts/advance";
import { currentSpec, type ResourceRow } from "../resources/resources";
import { targetOf } from "../resources/target";
import { awaitingChanges, withdrawAll } from "./withdraw";

/** What was asked for, in a form that can be planned again later. */
export type Intent =
  | ({ type: "update" } & Omit<Update, "recorded">)
  | { type: "create"; spec: JsonObject; file?: FileText }
  | { type: "delete"; destroy: boolean };

/** Kept with a change for as long as it awaits approval. */
export interface ChangeRequest {
  intent: Intent;
  draft?: DraftPosition;
  /** Whether its author typed the resource's name in, to destroy data. */
  confirmed: boolean;
}

export function requestOf(change: { request: string | null }): ChangeRequest {
  return JSON.parse(change.request ?? "");
}

export async function planAgain(
  resource: ResourceRow,
  intent: Intent,
): Promise<Planned> {
  const target = await targetOf(resource);
  switch (intent.type) {
    case "update":
      return planUpdate(target, {
        ...intent,
        recorded: await currentSpec(resource),
      });
    case "create":
      return planCreation(target, intent.spec, intent.file);
    case "delete":
      return planDeletion(target, intent);
  }
}

/** A draft has one request at a time: submitting it again replaces the last. */
export async function withdrawEarlierRequests(
  trx: Queries,
  workspaceId: string,
  resourceId: string,
  draft: DraftPosition,
) {
  const waiting = await awaitingChanges(trx, workspaceId)
    .where("resourceId", "=", resourceId)
    .execute();
  const earlier = waiting.filter(
    (change) => requestOf(change).draft?.id === draft.id,
  );
  await withdrawAll(trx, workspaceId, earlier);
}
