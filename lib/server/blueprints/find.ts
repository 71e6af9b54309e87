import * as z from "zod";
import type { Blueprint } from "@/lib/blueprints/schema";
import { sourceSchema } from "@/lib/extensions/extension";
import { absence, inUse, lookUp } from "../extensions/lookup";
import { fieldProblem } from "../problem";
import type { Access } from "../workspaces/access";

export const blueprintSummarySchema = z.object({
  name: z.string(),
  title: z.string(),
  description: z.string(),
  version: z.string(),
  providers: z.array(z.string()),
  source: sourceSchema,
});

export type BlueprintSummary = z.infer<typeof blueprintSummarySchema>;

export async function listBlueprints(
  access: Access,
): Promise<BlueprintSummary[]> {
  const entries = await inUse(access, { type: "blueprint" });
  return entries.flatMap(({ meaning, source }) => {
    if (!meaning?.blueprint) return [];
    const { name, title, description, version, providers } = meaning.blueprint;
    return { name, title, description, version, providers, source };
  });
}

export async function findBlueprint(access: Access, name: string) {
  const wanted = { type: "blueprint", name } as const;
  const entry = await lookUp(access, wanted);
  const { blueprint, needs = [] } = entry?.meaning ?? {};
  if (entry && blueprint) return { blueprint, needs, source: entry.source };
  const { message } = await absence(access, wanted);
  throw fieldProblem("invalid", "/blueprint", message);
}

/** The one that a new deployment would get. An existing one has `blueprintOf`. */
export async function getBlueprint(
  access: Access,
  name: string,
): Promise<Blueprint> {
  return (await findBlueprint(access, name)).blueprint;
}
