import {
  isNamed,
  rankOf,
  typeSchema,
  type ExtensionName,
  type ExtensionType,
  type Source,
} from "@/lib/extensions/extension";
import { resourcesBehind } from "../forms/folder-forms";
import { notFound } from "../problem";
import type { Access } from "../workspaces/access";
import { candidates, inUse, winnerAmong, works } from "./lookup";
import type { Detail, Listing } from "./schemas";
import type { Entry } from "./sources";

export type Address = ExtensionName & { source: Source };

function toListing(entry: Entry, all: Entry[]): Listing {
  const { type, name, source, title, description, version, problems } = entry;
  const winner = winnerAmong(all, entry);
  const later = all
    .filter(isNamed(entry))
    .filter((other) => rankOf(other.source) > rankOf(source));
  return {
    type,
    name,
    source,
    title,
    description,
    version,
    problems,
    revision: entry.stored?.version ?? null,
    author: entry.stored?.author ?? null,
    path: entry.path ?? null,
    state: winner === entry ? "in-use" : works(entry) ? "shadowed" : "broken",
    used: winner?.source ?? null,
    shadows: works(entry) ? later.map((other) => other.source) : [],
  };
}

/** By type, then name, then source. */
export async function listExtensions(access: Access, only?: ExtensionType) {
  const listings: Listing[] = [];
  for (const type of only ? [only] : typeSchema.options) {
    const all = await candidates(access, { type });
    const sorted = all.toSorted((a, b) => a.name.localeCompare(b.name, "en"));
    listings.push(...sorted.map((entry) => toListing(entry, all)));
  }
  return listings;
}

function entryAt(all: Entry[], { type, name, source }: Address): Entry {
  const entry = all.find((other) => other.source === source);
  if (!entry) throw notFound(type, name);
  return entry;
}

export async function getEntry(access: Access, address: Address) {
  return entryAt(await candidates(access, address), address);
}

export async function getExtension(
  access: Access,
  address: Address,
): Promise<Detail> {
  const all = await candidates(access, address);
  const entry = entryAt(all, address);
  const listing = toListing(entry, all);
  const blueprints =
    listing.state === "in-use"
      ? await inUse(access, { type: "blueprint" })
      : [];
  return {
    ...listing,
    content: (await entry.read?.()) ?? null,
    neededBy: blueprints
      .filter(({ meaning }) => meaning?.needs.some(isNamed(entry)))
      .map(({ type, name }) => ({ type, name })),
    behind: (await resourcesBehind(access, entry)).map(({ name }) => name),
  };
}
