/**
 * Writing the file and reloading are two acts. A journal beside the file spans
 * them, so that a change which a crash cut short is taken back before the next
 * read. The write path then finds it not done, and runs it again.
 */
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import * as z from "zod";
import { literal } from "@/lib/schema/describe";
import { parseJsonText } from "@/lib/schema/json-text";
import { changeFiles } from "../files/atomic-write";
import { explainFileErrors, unlessMissing } from "../files/file-errors";
import { ProviderError } from "../provider-error";
import { withLock } from "./lock";
import { reload } from "./reload";
import { readExports, type Site } from "./site";
import { stagesBetween } from "./stages";
import { ENCODING } from "./syntax";

const journalSchema = z.object({
  /** Outlives a failure, whose IDs the restored file's counter has forgotten. */
  nextId: z.int(),
  /** The files that lead back, and digests of all that the change may write. */
  undo: z
    .object({ stages: z.array(z.string()), digests: z.array(z.string()) })
    .optional(),
});

type Journal = z.infer<typeof journalSchema>;

export interface ExportsFile {
  text: string;
  /** IDs below this may have been loaded by a change that failed. */
  idFloor: number;
  /** Has Ganesha load `text`, or else puts the old file back and throws. */
  replace(text: string, nextId: number): Promise<void>;
}

/** Gives `work` the exports file to itself. */
export function withExportsFile<T>(
  site: Site,
  work: (file: ExportsFile) => Promise<T> | T,
): Promise<T> {
  return withLock(site.exportsFile, async () => {
    const journal = await readJournal(site);
    if (journal?.undo) await rollBack(site, journal);
    const text = await readExports(site);
    return work({
      text,
      idFloor: journal?.nextId ?? 0,
      replace: (wanted, nextId) => replace(site, text, wanted, nextId),
    });
  });
}

async function replace(site: Site, from: string, to: string, nextId: number) {
  const forward = stagesBetween(from, to);
  const stages = stagesBetween(to, from);
  const digests = [...forward, ...stages].map(digest);
  const journal = { nextId, undo: { stages, digests } };

  await writeJournal(site, journal);
  try {
    for (const text of forward) {
      if (!(await writeIfOurs(site, text, digests))) {
        const message =
          "Someone edited the exports file just now. Review the change again.";
        throw new ProviderError("refused", message);
      }
      await reload(site);
    }
    await writeJournal(site, undefined);
  } catch (error) {
    const restored = await rollBack(site, journal);
    if (!(error instanceof ProviderError)) throw error;
    const outcome = restored
      ? "The exports file is as it was before."
      : "The exports file has someone's new edit, so it was not restored.";
    throw new ProviderError(error.reason, `${error.message} ${outcome}`);
  }
}

/** Whether the old file is back. Either way, Ganesha is told to read it. */
async function rollBack(site: Site, { nextId, undo }: Journal) {
  let restored = true;
  for (const text of undo?.stages ?? []) {
    restored &&= await writeIfOurs(site, text, undo?.digests ?? []);
    // The fault may well remain, and a server that is down reads it on starting.
    await reload(site).catch((error) => {
      if (!(error instanceof ProviderError)) throw error;
    });
  }
  await writeJournal(site, { nextId });
  return restored;
}

/** An editor does not take the lock, and what it saved is never replaced. */
async function writeIfOurs(site: Site, text: string, digests: string[]) {
  const current = await readExports(site);
  if (!digests.includes(digest(current))) return false;
  if (current !== text) {
    await write(site.exportsFile, Buffer.from(text, ENCODING));
  }
  return true;
}

function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

function write(path: string, content: string | Uint8Array | undefined) {
  return explainFileErrors(
    "write to the exports file's folder",
    changeFiles(dirname(path), { [basename(path)]: content }),
  );
}

function journalPath({ exportsFile }: Site): string {
  return join(dirname(exportsFile), `.${basename(exportsFile)}.formwork`);
}

function writeJournal(site: Site, journal: Journal | undefined) {
  return write(journalPath(site), journal && JSON.stringify(journal));
}

async function readJournal(site: Site): Promise<Journal | undefined> {
  const text = await explainFileErrors(
    "read the exports file's folder",
    unlessMissing(readFile(journalPath(site), "utf8")),
  );
  if (text === undefined) return undefined;
  const journal = journalSchema.safeParse(parseJsonText(text).value);
  if (journal.success) return journal.data;
  const message = `${literal(journalPath(site))} is damaged. Remove it, check the exports file, and reload Ganesha.`;
  throw new ProviderError("refused", message);
}
