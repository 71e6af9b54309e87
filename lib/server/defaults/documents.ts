/** A workspace's settings that are one versioned document each. */
import { defaultsForm } from "@/forms/defaults/form";
import { variablesForm } from "@/forms/defaults/variables";
import { effectiveChanges } from "@/lib/layers/compare";
import { formatKey } from "@/lib/layers/keys";
import { mergeLayers } from "@/lib/layers/merge";
import { DEEP_TABLES } from "@/lib/layers/rules";
import { equal, type JsonObject } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { toPointer } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Field } from "@/lib/schema/field";
import { listed } from "@/lib/schema/messages";
import { unknownFields } from "@/lib/schema/unknown-fields";
import { validate } from "@/lib/schema/validate";
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import type { Tables } from "../db/tables";
import { inWorkspace } from "../events/publish";
import { matchesTag } from "../if-match";
import { invalid, Problem, refuseErrors } from "../problem";
import type { Access } from "../workspaces/access";

export type DocumentName = Tables["workspaceDocuments"]["name"];

export interface Versioned {
  version: number;
  values: JsonObject;
}

const ROOTS: Record<DocumentName, Field> = {
  variables: variablesForm.root,
  defaults: defaultsForm.root,
};

export async function readDocument(
  workspaceId: string,
  name: DocumentName,
  queries: Queries = db(),
): Promise<Versioned> {
  const row = await queries
    .selectFrom("workspaceDocuments")
    .select(["version", "content"])
    .where((eb) => eb.and({ workspaceId, name }))
    .executeTakeFirst();
  return {
    version: row?.version ?? 0,
    values: JSON.parse(row?.content ?? "{}"),
  };
}

export function patchDocument(
  access: Access,
  name: DocumentName,
  patch: JsonObject,
  ifMatch?: string,
): Promise<Versioned> {
  const { workspaceId, workspace } = access;
  return inWorkspace(workspaceId, async (trx) => {
    const before = await readDocument(workspaceId, name, trx);
    if (!matchesTag(ifMatch, before.version)) {
      const detail = `The ${name} are now at version ${before.version}. Read them again, then retry.`;
      throw new Problem("stale", detail);
    }
    const values = applyMergePatch(before.values, patch);
    refuseFaults(ROOTS[name], values);
    if (equal(values, before.values)) return before;

    const version = before.version + 1;
    const row = { version, content: JSON.stringify(values) };
    await trx
      .insertInto("workspaceDocuments")
      .values({ workspaceId, name, ...row })
      .onConflict((conflict) =>
        conflict.columns(["workspaceId", "name"]).doUpdateSet(row),
      )
      .execute();
    await audit(trx, access, {
      action: `${name}.changed`,
      subject: workspace.name,
      details: { version, changed: changedKeys(before.values, values) },
    });
    return { version, values };
  });
}

/** Not their values: the log cannot forget a secret that was pasted by mistake. */
function changedKeys(before: JsonObject, after: JsonObject): string[] {
  const merged = (values: JsonObject) =>
    mergeLayers([{ id: "", values }], DEEP_TABLES);
  return effectiveChanges(merged(before), merged(after)).map(({ path }) =>
    formatKey(path),
  );
}

function refuseFaults(root: Field, values: JsonObject): void {
  const strays = [...unknownFields(root, values)].map(
    ({ key, parent, known }) => ({
      pointer: toPointer([...parent, key]),
      message: `There is no such setting. Those here are ${listed(known.map(literal))}.`,
    }),
  );
  if (strays.length > 0) throw invalid(strays);
  refuseErrors(validate(root, values, {}));
}
