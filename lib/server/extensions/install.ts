/** Saving, copying and importing: each puts extensions in place, all or none. */
import { exactForm } from "@/forms/custom/exact-form";
import type { Component } from "@/lib/blueprints/schema";
import {
  checkTogether,
  type Checked,
  type Meaning,
} from "@/lib/extensions/check";
import {
  isNamed,
  rankOf,
  type Extension,
  type ExtensionName,
  type Target,
} from "@/lib/extensions/extension";
import { equal } from "@/lib/patch/json";
import { isError } from "@/lib/schema/issue";
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import { inWorkspace } from "../events/publish";
import { effectsOf, holdersOf } from "../forms/effects";
import { moveResource } from "../forms/move";
import { removeForm } from "../forms/own-forms";
import { mayEdit, requireNeed } from "../members/rights";
import { notFound, Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { candidates, componentsFor, works } from "./lookup";
import { checkVersion } from "./precondition";
import type { Installation, Installed } from "./schemas";
import {
  addVersion,
  findExtension,
  retire,
  shelfOf,
  storedContent,
  toStored,
} from "./store";

interface Options {
  to: Target;
  dryRun: boolean;
  /** The preconditions of the first extension. */
  headers?: Headers;
  /** For the audit log: where they came from. */
  from?: string;
}

const NO_EFFECTS = { invalidated: [], concealed: [] };

const requireRight = (access: Access, target: Target) =>
  requireNeed(access, target === "user" ? "editor" : "owner");

export async function install(
  access: Access,
  extensions: Extension[],
  options: Options,
): Promise<Installation> {
  const { to, dryRun } = options;
  await requireRight(access, to);
  // What is for everyone must not lean on what only its author has.
  const components = await componentsFor(access, to);
  const checked = checkTogether(extensions, (name) => components.get(name));
  const valid = checked.every(({ meaning }) => meaning);
  if (!valid && !dryRun) throw refusal(checked);

  const breaks = await newlyBroken(access, to, components, checked);
  const prepared = await Promise.all(
    checked.map(async (one) => ({
      ...one,
      shadows: await shadowedBy(access, to, one.extension),
    })),
  );
  async function placeAll(queries: Queries) {
    const items: Installed[] = [];
    for (const { extension, meaning, problems, shadows } of prepared) {
      const { type, name } = extension;
      const headers = items.length === 0 ? options.headers : undefined;
      const placed = await place(queries, access, { type, name }, meaning, {
        ...options,
        headers,
      });
      items.push({ type, name, problems, shadows, ...placed });
    }
    return { valid, items, breaks };
  }
  return dryRun ? placeAll(db()) : inWorkspace(access.workspaceId, placeAll);
}

async function place(
  trx: Queries,
  access: Access,
  named: ExtensionName,
  meaning: Meaning | undefined,
  { to, dryRun, headers = new Headers(), from }: Options,
): Promise<Omit<Installed, "type" | "name" | "problems" | "shadows">> {
  const { type, name } = named;
  const shelf = shelfOf(access, to);
  const current = await findExtension(trx, shelf, named);
  checkVersion(headers, `${type} "${name}"`, current);
  const action = current ? "replace" : "add";
  const revision = current?.version ?? null;
  if (!meaning) return { action, revision, ...NO_EFFECTS };
  if (current && equal(await storedContent(trx, current.id), meaning.content)) {
    return { action: "unchanged", revision, ...NO_EFFECTS };
  }

  const form = meaning.form && exactForm(meaning.form);
  // Owning a form gives no right to a resource: the others keep their version.
  const holders = form
    ? (await holdersOf(trx, shelf, name)).filter((one) => mayEdit(access, one))
    : [];
  const effects = form ? await effectsOf(trx, holders, form) : NO_EFFECTS;
  if (dryRun) return { action, revision, ...effects };

  const { id, version } = await addVersion(trx, shelf, {
    ...named,
    ...toStored(meaning),
    authorId: access.user.id,
  });
  if (form) {
    for (const holder of holders) await moveResource(trx, holder, id, form);
  }
  await audit(trx, access, {
    action: `${type}.${current ? "updated" : "created"}`,
    subject: name,
    details: { version, source: to, from, resources: form && holders.length },
  });
  return { action, revision: version, ...effects };
}

async function shadowedBy(access: Access, to: Target, named: ExtensionName) {
  const all = await candidates(access, { type: named.type, name: named.name });
  return all
    .map(({ source }) => source)
    .filter((source) => rankOf(source) > rankOf(to));
}

/** Blueprints that work now, and would not with these components. */
async function newlyBroken(
  access: Access,
  from: Target,
  components: Map<string, Component>,
  checked: (Checked & { extension: Extension })[],
): Promise<string[]> {
  const added = checked.flatMap(({ meaning }) => meaning?.component ?? []);
  if (added.length === 0) return [];
  const next = new Map(components);
  for (const component of added) next.set(component.name, component);

  const search = { type: "blueprint", from } as const;
  const working = (await candidates(access, search, components)).filter(works);
  const names = (await candidates(access, search, next))
    .filter((entry) => !works(entry))
    .filter(({ name, source }) =>
      working.some((old) => old.name === name && old.source === source),
    )
    .filter((entry) => !checked.some((one) => isNamed(entry)(one.extension)))
    .map(({ name }) => name);
  return [...new Set(names)];
}

function refusal(checked: (Checked & { extension: Extension })[]): Problem {
  const problems = checked.flatMap(({ extension: { type, name }, problems }) =>
    problems.filter(isError).map((problem) => ({ type, name, ...problem })),
  );
  const { type, name, file, line, message } = problems[0] ?? {};
  const place = [file, line].filter(Boolean).join(", line ");
  const detail = `Nothing was saved, because of the ${type} "${name}". ${place}: ${message}`;
  return new Problem("invalid", detail, { problems });
}

/** Resources and deployments that were made with it keep their snapshot. */
export async function uninstall(
  access: Access,
  { source, ...named }: ExtensionName & { source: Target },
  headers: Headers,
): Promise<void> {
  await requireRight(access, source);
  const { type, name } = named;
  if (type === "form" && source === "workspace") {
    return removeForm(access, name, headers);
  }
  const shelf = shelfOf(access, source);
  await inWorkspace(access.workspaceId, async (trx) => {
    const current = await findExtension(trx, shelf, named);
    if (!current) throw notFound(type, name);
    checkVersion(headers, `${type} "${name}"`, current);
    await retire(trx, shelf, named);
    await audit(trx, access, {
      action: `${type}.deleted`,
      subject: name,
      details: { version: current.version, source },
    });
  });
}
