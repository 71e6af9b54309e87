import * as z from "zod";
import { formFor, resourceForms } from "@/forms";
import { db, type Queries } from "../db/database";
import { currentExtensions, findExtension } from "../extensions/store";
import type { FormKey } from "./form-of";

export const kindSchema = z.object({
  kind: z.string(),
  title: z.string(),
  description: z.string(),
  custom: z.boolean().describe("Whether it is the workspace's own."),
});

export type Kind = z.infer<typeof kindSchema>;

export const builtInKinds: Kind[] = resourceForms.map(
  ({ kind, root, description }) => ({
    kind,
    title: root.label,
    description,
    custom: false,
  }),
);

/** A workspace's form hides a kind of its name that a later release adds. */
export async function listKinds(workspaceId: string): Promise<Kind[]> {
  const own = await currentExtensions(db(), workspaceId, "form").execute();
  return [
    ...builtInKinds.filter(({ kind }) => !own.some((f) => f.name === kind)),
    ...own.map(({ name, title, description }) => ({
      kind: name,
      title,
      description,
      custom: true,
    })),
  ];
}

/** The form that a new resource of this kind would get. */
export async function findKind(
  queries: Queries,
  workspaceId: string,
  kind: string,
): Promise<FormKey | undefined> {
  const name = { type: "form", name: kind } as const;
  const own = await findExtension(queries, workspaceId, name);
  return own || formFor(kind) ? { kind, formId: own?.id ?? null } : undefined;
}
