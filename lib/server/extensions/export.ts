/** Gathers extensions with all that they need, to leave as a package or a copy. */
import {
  isNamed,
  rankOf,
  type Extension,
  type Source,
  type Target,
} from "@/lib/extensions/extension";
import { packageSchema, toPackage } from "@/lib/extensions/package";
import { schemaIssues } from "@/lib/schema/schema-issues";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { getEntry, type Address } from "./catalogue";
import { brokenness, getInUse, lookUp, works } from "./lookup";
import type { Selection } from "./schemas";
import type { Entry } from "./sources";

/** What is needed from `shared` or a later source is left where it is. */
async function withNeeds(access: Access, chosen: Entry[], shared: Source) {
  const entries = [...chosen];
  // The list grows as it is walked.
  for (const { meaning } of entries) {
    for (const need of meaning?.needs ?? []) {
      if (entries.some(isNamed(need))) continue;
      const found = await lookUp(access, need);
      if (found && rankOf(found.source) < rankOf(shared)) entries.push(found);
    }
  }
  return Promise.all(entries.map(toExtension));
}

async function toExtension(entry: Entry): Promise<Extension> {
  const { type, name, read } = entry;
  if (!works(entry)) throw brokenness(entry);
  if (read) return { type, name, ...(await read()) };
  const detail = `The form "${name}" is part of Formwork's code, and has no source to take.`;
  throw new Problem("invalid", detail);
}

export async function exportPackage(access: Access, selection: Selection) {
  const chosen: Entry[] = [];
  for (const { source, ...named } of selection) {
    if (chosen.some(isNamed(named))) {
      const detail = `A package can hold one ${named.type} named "${named.name}". Choose one of them.`;
      throw new Problem("invalid", detail);
    }
    chosen.push(
      source
        ? await getEntry(access, { ...named, source })
        : await getInUse(access, named),
    );
  }

  const result = toPackage(await withNeeds(access, chosen, "built-in"));
  const [issue] = schemaIssues(packageSchema, result);
  if (!issue) return result;
  const detail = `This package could not be imported again, because of "${issue.path.at(-1)}". ${issue.message}`;
  throw new Problem("invalid", detail);
}

/** A copy for the workspace takes along whatever only its copier has. */
export async function copyOf(access: Access, address: Address, to: Target) {
  return withNeeds(access, [await getEntry(access, address)], to);
}
