import { formFor } from "@/forms";
import type { FormDefinition } from "@/forms/custom/definition";
import { exactForm } from "@/forms/custom/exact-form";
import { editableForm, type EditableForm } from "@/forms/resource-form";
import type { ResourceForm } from "@/lib/schema/form";
import { db, type Queries } from "../db/database";
import { contentOf } from "../extensions/store";
import { Problem } from "../problem";

/** A built-in kind, or one version of a workspace's own form. */
export interface FormKey {
  kind: string;
  formId: string | null;
}

const MAX_COMPILED = 50;

/** A version never changes, so replicas need not hear of each other's. */
const forms = new Map<string, ResourceForm>();

export async function definitionOf(formId: string, queries: Queries = db()) {
  return (await contentOf<FormDefinition>(queries, formId)).definition;
}

export async function formOf(
  { kind, formId }: FormKey,
  queries: Queries = db(),
): Promise<ResourceForm> {
  if (formId === null) {
    const form = formFor(kind);
    if (!form) throw new Error(`There is no kind ${kind}.`);
    return form;
  }

  const form =
    forms.get(formId) ?? exactForm(await definitionOf(formId, queries));
  // A map keeps its order, so the first is the one that was used longest ago.
  forms.delete(formId);
  forms.set(formId, form);
  for (const id of [...forms.keys()].slice(0, -MAX_COMPILED)) forms.delete(id);
  return form;
}

/** A change must not begin under another version than it was planned with. */
export async function confirmForm(
  trx: Queries,
  { id, kind, formId }: FormKey & { id: string },
): Promise<void> {
  if (formId === null) return;
  const current = await trx
    .selectFrom("resources")
    .select("formId")
    .where("id", "=", id)
    .executeTakeFirstOrThrow();
  if (current.formId === formId) return;
  const detail = `The form "${kind}" has just been changed. Try again.`;
  throw new Problem("conflict", detail);
}

export async function editableFormOf(
  resource: FormKey & { provider: string; remoteId: string },
  queries?: Queries,
): Promise<EditableForm> {
  return editableForm(await formOf(resource, queries), resource);
}
