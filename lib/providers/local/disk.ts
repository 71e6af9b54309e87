import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { formFor } from "@/forms";
import { filesOf } from "@/forms/plain";
import { literal } from "@/lib/schema/describe";
import { explainFileErrors, unlessMissing } from "../files/file-errors";
import type { Folders } from "../provider";
import { DOCUMENT_NAMES } from "./documents";
import { readFiles, removeFolder, writeFiles } from "./resource-folder";

/** A kind that is not built in is a workspace's own. */
function namesOf(kind: string): string[] {
  const form = formFor(kind);
  return form ? filesOf(form).names : DOCUMENT_NAMES;
}

/** Keeps each resource's files in `root/KIND/ID/`. */
export function foldersOnDisk(root: string): Folders {
  const folderOf = (kind: string, id: string) => ({
    path: join(root, kind, id),
    label: literal(`${kind}/${id}`),
    names: namesOf(kind),
  });

  return {
    async list(kind) {
      const entries = await explainFileErrors(
        `list ${literal(kind)}`,
        unlessMissing(readdir(join(root, kind), { withFileTypes: true })),
      );
      return (entries ?? [])
        .filter((entry) => entry.isDirectory())
        .map((entry) => entry.name);
    },

    read(kind, id) {
      const folder = folderOf(kind, id);
      return explainFileErrors(`read ${folder.label}`, readFiles(folder));
    },

    write(kind, id, files) {
      const folder = folderOf(kind, id);
      return files
        ? explainFileErrors(
            `write to ${folder.label}`,
            writeFiles(folder, files),
          )
        : explainFileErrors(`remove ${folder.label}`, removeFolder(folder));
    },
  };
}
