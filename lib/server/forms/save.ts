import { formFor } from "@/forms";
import { exactForm } from "@/forms/custom/exact-form";
import { readFormSource } from "@/forms/custom/sources";
import {
  kindName,
  type FormSource,
  type SourceProblem,
} from "@/forms/custom/sources/source";
import { equal } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { isError } from "@/lib/schema/issue";
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import { inWorkspace } from "../events/publish";
import { checkVersion } from "../extensions/precondition";
import { addVersion, findExtension, shelfOf } from "../extensions/store";
import { fieldProblem, invalid, Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { effectsOf, holdersOf } from "./effects";
import { moveResource } from "./move";
import { formNamed, storedForm, type StoredForm } from "./own-forms";
import type { SavedForm } from "./schemas";

interface Options {
  dryRun: boolean;
  /** Those of the request, for its preconditions. */
  headers: Headers;
  /** The version whose source this is. */
  restores?: number;
}

/** Adds a version of a form, and moves every resource of its kind to it. */
export async function saveForm(
  access: Access,
  kind: string,
  given: FormSource,
  { dryRun, headers, restores }: Options,
): Promise<SavedForm & { created?: boolean }> {
  const shelf = shelfOf(access);
  async function currentVersion(queries: Queries) {
    const current = await findExtension(queries, shelf, formNamed(kind));
    // A form keeps its name if a later release adds a kind of that name.
    if (!current) refuseName(kind);
    checkVersion(headers, `form "${kind}"`, current);
    return current;
  }
  await currentVersion(db());

  const { definition, source, problems } = readFormSource({ kind, ...given });
  const answer = { kind, version: null, valid: true, problems };
  const none = { invalidated: [], concealed: [] };
  if (!definition || !source) {
    if (dryRun) return { ...answer, ...none, valid: false };
    throw refusal(problems);
  }
  const form = exactForm(definition);
  if (dryRun) {
    const holders = await holdersOf(db(), shelf, kind);
    return { ...answer, ...(await effectsOf(db(), holders, form)) };
  }

  return inWorkspace(access.workspaceId, async (trx) => {
    const current = await currentVersion(trx);
    const before = current && (await storedForm(trx, current.id));
    if (current && equal(before, { definition, source })) {
      return { ...answer, ...none, version: current.version };
    }

    const holders = await holdersOf(trx, shelf, kind);
    const effects = await effectsOf(trx, holders, form);
    const { files, ...choices } = source;
    const stored: StoredForm = { ...definition, source: choices };
    const { id, version } = await addVersion(trx, shelf, {
      authorId: access.user.id,
      ...formNamed(kind),
      title: definition.title,
      description: definition.description,
      files,
      definition: stored,
    });
    for (const holder of holders) await moveResource(trx, holder, id, form);

    await audit(trx, access, {
      action: current ? "form.updated" : "form.created",
      subject: kind,
      details: { version, restores, resources: holders.length },
    });
    return { ...answer, ...effects, version, created: !current };
  });
}

function refuseName(kind: string): void {
  const message = formFor(kind)
    ? `"${kind}" is a built-in kind. Choose another name.`
    : kindName.safeParse(kind).error?.issues[0]?.message;
  if (message) throw fieldProblem("invalid", "/kind", message);
}

function refusal(problems: SourceProblem[]): Problem {
  const errors = problems.filter(isError).map((problem) => {
    const { file, line, column, message } = problem;
    const place = line ? `Line ${line}, column ${column}: ` : "";
    return { pointer: toPointer(["files", file]), message: place + message };
  });
  const { message, extensions } = invalid(errors);
  return new Problem("invalid", message, { ...extensions, problems });
}
