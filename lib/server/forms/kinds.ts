import * as z from "zod";
import { resourceForms } from "@/forms";
import type { FormDefinition } from "@/forms/custom/definition";
import { sourceSchema, type Source } from "@/lib/extensions/extension";
import { db } from "../db/database";
import { getInUse, inUse, lookUp } from "../extensions/lookup";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { snapshot } from "./folder-forms";
import type { FormKey } from "./form-of";
import { formNamed, storedForm } from "./own-forms";

export const kindSchema = z.object({
  kind: z.string(),
  title: z.string(),
  description: z.string(),
  custom: z.boolean().describe("Whether it is an extension."),
  source: sourceSchema,
});

export type Kind = z.infer<typeof kindSchema>;

export const builtInKinds: Kind[] = resourceForms.map(
  ({ kind, root, description }) => ({
    kind,
    title: root.label,
    description,
    custom: false,
    source: "built-in",
  }),
);

/** A stored form hides a kind of its name that a later release adds. */
export async function listKinds(access: Access): Promise<Kind[]> {
  const kinds = (await inUse(access, { type: "form" })).map(
    ({ name: kind, title, description, source }) => {
      const custom = source !== "built-in";
      return { kind, title, description, custom, source };
    },
  );
  return kinds.toSorted((a, b) => Number(a.custom) - Number(b.custom));
}

/** The form that this user's new resource would get. Not for a transaction. */
export async function findKind(
  access: Access,
  kind: string,
): Promise<(FormKey & { source: Source }) | undefined> {
  const entry = await lookUp(access, formNamed(kind));
  if (!entry) return undefined;
  const { source, stored, meaning } = entry;
  const formId =
    stored?.id ?? (meaning && (await snapshot(db(), access, kind, meaning)));
  return { kind, source, formId: formId ?? null };
}

/** What `findKind` finds, unless that is built in. */
export async function getDefinitionInUse(
  access: Access,
  kind: string,
): Promise<FormDefinition> {
  const { stored, meaning } = await getInUse(access, formNamed(kind));
  if (stored) return (await storedForm(db(), stored.id)).definition;
  if (meaning?.form) return meaning.form;
  throw new Problem("not-found", `"${kind}" is built in, and has no source.`);
}
