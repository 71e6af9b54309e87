import { isObject, objectFrom, type Json } from "@/lib/patch/json";
import { applyEdit, type Edit } from "@/lib/schema/edits";
import { clearSecretsIn, holdsSecrets, toSecret } from "@/lib/schema/secrets";
import { db } from "../db/database";
import { formOf } from "../forms/form-of";
import { keepSecret } from "../secrets/vault";
import { replay, type DraftOwner, type DraftRow } from "./log";

/** The editor sends references, but an import or a script may send the values. */
export async function withoutSecrets(
  resource: DraftOwner,
  draft: DraftRow,
  edits: Edit[],
): Promise<Edit[]> {
  const { root } = await formOf({ ...resource, formId: draft.formId });
  if (!holdsSecrets(root)) return edits;

  const { value: start, submitted } = await replay(db(), resource, draft);
  const references = new Map<string, string>();
  let state = start;
  for (const edit of edits) {
    state = applyEdit(state, edit);
    const spec = submitted(state);
    for (const found of clearSecretsIn(root, spec)) {
      if (references.has(found.value)) continue;
      const reference = await keepSecret(resource.id, toSecret(found, spec));
      references.set(found.value, reference);
    }
  }
  return edits.map((edit) =>
    "value" in edit && edit.value !== undefined
      ? { ...edit, value: replaced(edit.value, references) }
      : edit,
  );
}

/** An edit holds a part of a draft, not of a spec, so this goes by the text. */
function replaced(value: Json, texts: Map<string, string>): Json {
  if (typeof value === "string") return texts.get(value) ?? value;
  if (Array.isArray(value)) return value.map((item) => replaced(item, texts));
  if (!isObject(value)) return value;
  return objectFrom(
    Object.entries(value).map(([key, item]) => [
      key,
      item === undefined ? item : replaced(item, texts),
    ]),
  );
}
