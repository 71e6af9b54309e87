import { isObject, objectFrom, type Json } from "@/lib/patch/json";
import { getAt, setAt, startsWith } from "@/lib/patch/path";
import { applyEdit, type Edit } from "@/lib/schema/edits";
import type { Field } from "@/lib/schema/field";
import {
  clearSecretsIn,
  holdsSecrets,
  toSecret,
  type FoundSecret,
} from "@/lib/schema/secrets";
import { keepSecret } from "../secrets/vault";
import type { LogOwner, Replayed } from "./edit-log";

/** The editor sends references, but an import or a script may send the values. */
export async function withoutSecrets(
  owner: LogOwner,
  root: Field,
  replay: () => Promise<Replayed>,
  edits: Edit[],
): Promise<Edit[]> {
  if (!holdsSecrets(root)) return edits;

  const { value: start, submitted } = await replay();
  const references = new Map<string, string>();
  let state = start;
  const placed: Edit[] = [];
  for (let edit of edits) {
    const spec = submitted(applyEdit(state, edit));
    for (const found of clearSecretsIn(root, spec)) {
      if (references.has(found.value)) continue;
      const reference = await keepSecret(owner.id, toSecret(found, spec));
      const exact = found.byKey && replacedAt(edit, found, reference);
      if (exact) edit = exact;
      else references.set(found.value, reference);
    }
    state = applyEdit(state, edit);
    placed.push(edit);
  }
  return placed.map((edit) =>
    "value" in edit && edit.value !== undefined
      ? { ...edit, value: replaced(edit.value, references) }
      : edit,
  );
}

/** A user name stays as it is, even where it equals the password. */
function replacedAt(edit: Edit, found: FoundSecret, reference: string) {
  const path = found.path.slice(edit.at.length);
  const sets = edit.op === "set" && startsWith(found.path, edit.at);
  if (!sets || getAt(edit.value, path) !== found.value) return undefined;
  return { ...edit, value: setAt(edit.value, path, reference) };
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
