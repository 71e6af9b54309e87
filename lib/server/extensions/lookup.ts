/** The one way in which a name leads to a form, component, blueprint or template. */
import type { Component } from "@/lib/blueprints/schema";
import {
  isNamed,
  rankOf,
  sourceSchema,
  type ExtensionName,
  type ExtensionType,
  type Source,
} from "@/lib/extensions/extension";
import { isError } from "@/lib/schema/issue";
import { notFound, Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { entriesIn, type Entry } from "./sources";

export interface Search {
  type: ExtensionType;
  name?: string;
  /** The first source to look in. From `workspace`, everyone finds the same. */
  from?: Source;
}

export const works = ({ problems }: Entry) => !problems.some(isError);

/** In the order of their sources, with the broken and the shadowed ones. */
export async function candidates(
  access: Access,
  { type, name, from = "user" }: Search,
  /** In place of the components that the search would find. */
  given?: Map<string, Component>,
): Promise<Entry[]> {
  const components =
    given ??
    (type === "blueprint" ? await componentsFor(access, from) : new Map());
  const found = await Promise.all(
    sourceSchema.options
      .slice(rankOf(from))
      .map((source) => entriesIn(access, source, { type, name, components })),
  );
  return found.flat();
}

/** The first of its name that works. */
export const winnerAmong = (entries: Entry[], wanted: ExtensionName) =>
  entries.filter(isNamed(wanted)).find(works);

export async function inUse(access: Access, search: Search) {
  const entries = await candidates(access, search);
  return entries.filter((entry) => winnerAmong(entries, entry) === entry);
}

export async function lookUp(access: Access, search: Search & ExtensionName) {
  return winnerAmong(await candidates(access, search), search);
}

export async function componentsFor(access: Access, from: Source) {
  const entries = await inUse(access, { type: "component", from });
  return new Map(
    entries.flatMap(({ name, meaning }) =>
      meaning?.component ? [[name, meaning.component]] : [],
    ),
  );
}

/** Why a name leads nowhere. */
export async function absence(access: Access, wanted: ExtensionName) {
  const [entry] = await candidates(access, wanted);
  return entry ? brokenness(entry) : notFound(wanted.type, wanted.name);
}

export function brokenness({ type, name, problems }: Entry): Problem {
  const { file, line, message } = problems.find(isError) ?? {};
  const place = [file, line].filter(Boolean).join(", line ");
  const detail = `The ${type} "${name}" is broken. ${place}: ${message}`;
  return new Problem("invalid", detail);
}

export async function getInUse(access: Access, wanted: ExtensionName) {
  const entry = await lookUp(access, wanted);
  if (entry) return entry;
  throw await absence(access, wanted);
}
