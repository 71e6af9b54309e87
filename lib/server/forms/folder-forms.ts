/** A file in the extensions folder may change or go, so resources use snapshots. */
import { exactForm } from "@/forms/custom/exact-form";
import type { Meaning } from "@/lib/extensions/check";
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import { inWorkspace } from "../events/publish";
import { brokenness } from "../extensions/lookup";
import { digestOf, type Entry } from "../extensions/sources";
import { addSnapshot, shelfOf, toStored } from "../extensions/store";
import type { Access } from "../workspaces/access";
import { effectsOf, holdersOf } from "./effects";
import { moveResource } from "./move";
import type { FormEffects } from "./schemas";

/** By content, so that replicas agree on it without asking each other. */
const snapshotId = ({ workspaceId }: Access, { content, form }: Meaning) =>
  digestOf([workspaceId, content, form]);

export async function snapshot(
  queries: Queries,
  access: Access,
  name: string,
  meaning: Meaning,
): Promise<string> {
  const id = snapshotId(access, meaning);
  await addSnapshot(queries, shelfOf(access, "instance"), id, {
    type: "form",
    name,
    ...toStored(meaning),
    authorId: access.user.id,
  });
  return id;
}

/** Those that were made with a folder's form when its files were different. */
export async function resourcesBehind(
  access: Access,
  { source, name, meaning }: Entry,
  queries: Queries = db(),
) {
  if (source !== "instance" || !meaning?.form) return [];
  const id = snapshotId(access, meaning);
  const holders = await holdersOf(queries, shelfOf(access, source), name);
  return holders.filter(({ formId }) => formId !== id);
}

export async function moveToFolderForm(
  access: Access,
  entry: Entry,
  dryRun: boolean,
): Promise<FormEffects & { resources: string[] }> {
  const { name, meaning, version } = entry;
  if (!meaning?.form) throw brokenness(entry);
  const form = exactForm(meaning.form);

  const move = async (trx: Queries) => {
    const holders = await resourcesBehind(access, entry, trx);
    const effects = await effectsOf(trx, holders, form);
    if (!dryRun && holders.length > 0) {
      const id = await snapshot(trx, access, name, meaning);
      for (const holder of holders) await moveResource(trx, holder, id, form);
      await audit(trx, access, {
        action: "form.followed",
        subject: name,
        details: { version, source: "instance", resources: holders.length },
      });
    }
    return { ...effects, resources: holders.map((holder) => holder.name) };
  };
  return dryRun ? move(db()) : inWorkspace(access.workspaceId, move);
}
