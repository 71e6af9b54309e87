/** What a form's new version does to the resources that have it. */
import type { JsonObject } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { toPointer } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Field } from "@/lib/schema/field";
import type { ResourceForm } from "@/lib/schema/form";
import { isError } from "@/lib/schema/issue";
import {
  clearSecretsIn,
  holdsSecrets,
  isSecretReference,
  secretsIn,
} from "@/lib/schema/secrets";
import { validate } from "@/lib/schema/validate";
import { requestOf } from "../approvals/request";
import { awaitingChanges } from "../approvals/withdraw";
import type { Queries } from "../db/database";
import { findOpenDraft, replay } from "../drafts/log";
import type { Shelf } from "../extensions/store";
import { Problem } from "../problem";
import { specAt } from "../resources/revisions";
import { formOf } from "./form-of";
import { resourcesWithFormsOf } from "./own-forms";
import type { FormEffects } from "./schemas";

const MAX_ERRORS = 20;

export type Holder = Awaited<ReturnType<typeof holdersOf>>[number];

export function holdersOf(queries: Queries, shelf: Shelf, kind: string) {
  return resourcesWithFormsOf(queries, shelf)
    .innerJoin("connections", "connections.id", "resources.connectionId")
    .leftJoin("changes", "changes.id", "resources.lastChangeId")
    .selectAll("resources")
    .select(["connections.provider", "changes.state as changeState"])
    .where("kind", "=", kind)
    .orderBy("resources.name")
    .execute();
}

export function requestsFor(queries: Queries, { id, workspaceId }: Holder) {
  return awaitingChanges(queries, workspaceId)
    .where("resourceId", "=", id)
    .execute();
}

/** Throws if the resources cannot be moved to `form`. */
export async function effectsOf(
  queries: Queries,
  holders: Holder[],
  { root }: ResourceForm,
): Promise<FormEffects> {
  const effects: FormEffects = { invalidated: [], concealed: [] };
  for (const holder of holders) {
    const { id, name, revision } = holder;
    const old = (await formOf(holder, queries)).root;
    const spec = revision > 0 ? await specAt(queries, id, revision) : undefined;
    const pending =
      holdsSecrets(old) || holdsSecrets(root) || !spec
        ? await pendingSpecs(queries, holder)
        : [];
    const specs = spec ? [spec, ...pending] : pending;
    for (const held of specs) refuseExposure(name, held, old, root);

    const errors = specs[0] ? newErrors(specs[0], old, root) : [];
    if (errors.length > 0) effects.invalidated.push({ name, errors });
    const pointers = new Set(
      specs
        .flatMap((held) => clearSecretsIn(root, held))
        .map(({ path }) => toPointer(path)),
    );
    if (pointers.size > 0)
      effects.concealed.push({ name, pointers: [...pointers] });
  }
  return effects;
}

/** What its draft, and each change that awaits approval, would make of it. */
async function pendingSpecs(queries: Queries, holder: Holder) {
  const specs: JsonObject[] = [];
  for (const change of await requestsFor(queries, holder)) {
    const { intent } = requestOf(change);
    if (intent.type === "create") specs.push(intent.spec);
    if (intent.type === "update")
      specs.push(applyMergePatch(intent.base, intent.patch));
  }
  const draft = await findOpenDraft(queries, holder.id).executeTakeFirst();
  if (draft?.sequence) {
    const { value, submitted } = await replay(queries, holder, draft);
    specs.push(submitted(value));
  }
  return specs;
}

function newErrors(spec: JsonObject, old: Field, root: Field) {
  const errorsUnder = (field: Field) =>
    validate(field, spec, {})
      .filter(isError)
      .map(({ path, message }) => ({ pointer: toPointer(path), message }));
  const known = new Set(errorsUnder(old).map(({ pointer }) => pointer));
  return errorsUnder(root)
    .filter(({ pointer }) => !known.has(pointer))
    .slice(0, MAX_ERRORS);
}

/**
 * Putting the value back would let an owner read any secret by editing a form,
 * and leaving the reference would pass it off as the value.
 */
function refuseExposure(
  name: string,
  spec: JsonObject,
  old: Field,
  root: Field,
) {
  const kept = new Set(
    [...secretsIn(root, spec)].map(({ path }) => toPointer(path)),
  );
  for (const { path, value } of secretsIn(old, spec)) {
    const pointer = toPointer(path);
    if (!isSecretReference(value) || kept.has(pointer)) continue;
    const detail = `${literal(pointer)} would no longer be a secret, but "${name}" holds one there. Keep the field secret, or first remove the value from the resource and its draft.`;
    throw new Problem("in-use", detail);
  }
}
