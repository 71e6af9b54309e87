import { fileStorageForm } from "@/forms/file-storage";
import { shareTree } from "@/forms/file-storage/access/tree";
import { equal, isObject, type JsonObject } from "@/lib/patch/json";
import { same } from "@/lib/patch/shape";
import type { Driver, Step } from "../provider";
import { ProviderError } from "../provider-error";
import { listeningAt } from "./address";
import { exportIds } from "./export-ids";
import { withExportsFile, type ExportsFile } from "./exports-file";
import { ensureShareFolder } from "./folders";
import { checkServer, checkSyntax } from "./preflight";
import { readSection } from "./read-section";
import { clashes, foreignPaths, refusalOf } from "./refusals";
import { findSections, sectionOf, withCounter, withSection } from "./sections";
import { findServer, otherFilesOf } from "./server";
import { locate, type Settings, type Site } from "./site";
import { writeSection } from "./write-section";

function refuseName(id: string): string | undefined {
  if (/^[\w.-]+$/.test(id)) return undefined;
  return "The name goes into the exports file. Use letters, digits, `.`, `-` and `_`.";
}

/** Keeps each resource as one section of the exports file. */
export function exportsDriver(settings: Settings): Driver {
  // Lets a plan refuse a path that is taken, although planning asks nothing.
  let lastRead: { site: Site; text: string } | undefined;

  async function readFile(): Promise<string> {
    const site = await locate(settings);
    const text = await withExportsFile(site, (file) => file.text);
    lastRead = { site, text };
    return text;
  }

  return {
    refuseName,

    async list() {
      const ids = [...findSections(await readFile()).keys()];
      return ids.sort().map((value) => ({ value }));
    },

    read: async (id) => specIn(await readFile(), id),

    async facts() {
      const site = await locate(settings);
      return listeningAt(await otherFilesOf(await findServer(site), site));
    },

    plan(id, live, wanted) {
      if (equal(live, wanted)) return [];
      if (wanted && lastRead) {
        refuse(refusalOf(lastRead.site, lastRead.text, id, wanted));
      }
      const title = `${wanted ? "Write" : "Remove"} the exports and reload Ganesha`;
      return [{ title, from: live, to: wanted }];
    },

    async run(id, step) {
      refuse(refuseName(id));
      const site = await locate(settings);
      await withExportsFile(site, (file) => apply(site, file, id, step));
    },
  };
}

function specIn(file: string, id: string): JsonObject | undefined {
  const section = sectionOf(file, id);
  return section === undefined ? undefined : readSection(section);
}

function refuse(refusal: string | undefined): void {
  if (refusal) throw new ProviderError("refused", refusal);
}

async function apply(site: Site, file: ExportsFile, id: string, step: Step) {
  const { from, to } = step;
  if (to !== undefined && !isObject(to)) {
    throw new TypeError("A whole resource is an object.");
  }
  // Waiting for the lock leaves time for an edit that the write path missed.
  const current = specIn(file.text, id);
  if (
    ![from, to].some((spec) => same(fileStorageForm.root.shape, current, spec))
  ) {
    refuse(
      "Someone edited the exports file just now. Review the change again.",
    );
  }

  const { otherFiles } = await checkServer(site);
  const ids = exportIds(file.text, id, { floor: file.idFloor, otherFiles });
  const directories = [...shareTree(to ?? {}).keys()];
  if (to) refuse(refusalOf(site, file.text, id, to));
  const elsewhere = otherFiles.flatMap(foreignPaths);
  refuse(directories.flatMap((path) => [...clashes(path, elsewhere)])[0]);

  const section = to && writeSection(to, site.root, ids.idFor);
  const text = withSection(withCounter(file.text, ids.next()), id, section);
  checkSyntax(text);

  for (const directory of directories) {
    await ensureShareFolder(site.root, directory);
  }
  await file.replace(text, ids.next());
}
