import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { equal, isObject, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { ResourceForm } from "@/lib/schema/form";
import { explainFileErrors, unlessMissing } from "../files/file-errors";
import type { Driver } from "../provider";
import { ProviderError } from "../provider-error";
import {
  changesBetween,
  readFiles,
  removeFolder,
  writeFiles,
  type Files,
  type ResourceFolder,
} from "./resource-folder";

/** An ID is one folder's name: never a path, `..` or a hidden file. */
function refuseName(id: string): string | undefined {
  if (/^\w[\w.-]{0,254}$/.test(id)) return undefined;
  return "The name becomes a folder. Use 1 to 255 letters, digits, `.`, `-` and `_`, and do not start with `.` or `-`.";
}

/** Keeps each resource as its form's files, in `root/KIND/ID/`. */
export function folderDriver(form: ResourceForm, root: string): Driver {
  const { kind, files } = form;

  // Spares a plan from writing out again what has just been read.
  const sources = new WeakMap<JsonObject, Files>();

  function folderOf(id: string): ResourceFolder {
    const refusal = refuseName(id);
    if (refusal) throw new ProviderError("refused", refusal);
    const label = literal(`${kind}/${id}`);
    return { path: join(root, kind, id), label, names: files.names };
  }

  return {
    refuseName,

    async list() {
      const entries = await explainFileErrors(
        `list ${literal(kind)}`,
        unlessMissing(readdir(join(root, kind), { withFileTypes: true })),
      );
      return (entries ?? [])
        .filter((entry) => entry.isDirectory() && !refuseName(entry.name))
        .map((entry) => entry.name)
        .sort()
        .map((value) => ({ value }));
    },

    async read(id) {
      if (refuseName(id)) return undefined;
      const folder = folderOf(id);
      const found = await explainFileErrors(
        `read ${folder.label}`,
        readFiles(folder),
      );
      try {
        if (!found) return undefined;
        const spec = files.read(found);
        sources.set(spec, found);
        return spec;
      } catch (error) {
        const cause = error instanceof Error ? error.message : String(error);
        throw new ProviderError("refused", `In ${folder.label}, ${cause}`);
      }
    },

    plan(id, live, wanted) {
      if (equal(live, wanted)) return [];
      const write = (spec?: JsonObject) => spec && files.write(spec, id);
      const title = stepTitle(
        (live && sources.get(live)) ?? write(live),
        write(wanted),
      );
      return [{ title, from: live, to: wanted }];
    },

    async run(id, { to }) {
      const folder = folderOf(id);
      if (to === undefined) {
        return explainFileErrors(
          `remove ${folder.label}`,
          removeFolder(folder),
        );
      }
      if (!isObject(to)) throw new TypeError("A whole resource is an object.");
      return explainFileErrors(
        `write to ${folder.label}`,
        writeFiles(folder, files.write(to, id)),
      );
    },
  };
}

const conjunction = new Intl.ListFormat("en-GB");

function stepTitle(current?: Files, wanted?: Files): string {
  const changes = changesBetween(current ?? {}, wanted ?? {});
  const names = Object.keys(changes);
  const written = names.filter((name) => changes[name] !== undefined);
  const removed = names.filter((name) => changes[name] === undefined);
  if (!wanted) removed.push("the folder");

  const write = conjunction.format(written);
  const remove = conjunction.format(removed);
  if (write && remove) return `Write ${write}; remove ${remove}`;
  if (write) return `Write ${write}`;
  if (remove) return `Remove ${remove}`;
  return current ? "Keep the files as they are" : "Create the folder";
}
