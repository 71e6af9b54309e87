import { rm, writeFile } from "node:fs/promises";
import { ensureFolder, temporaryPath } from "../files/atomic-write";
import { explainFileErrors } from "../files/file-errors";
import type { Provider } from "../provider";
import { foldersOnDisk } from "./disk";
import { folderDriver } from "./driver";

/** Holds the configuration of record as the files that real tools take. */
export const local: Provider = {
  connect: (_settings, { folder, sharedFolders }) => ({
    settleTime: 0,

    async test() {
      await explainFileErrors("write to the data folder", probe(folder));
      return "Formwork can write files to its data folder.";
    },

    driver: (_kind, form) =>
      folderDriver(form, sharedFolders ?? foldersOnDisk(folder)),
  }),

  needsAdministrator: async () => false,
};

async function probe(folder: string) {
  await ensureFolder(folder);
  const path = temporaryPath(folder);
  try {
    await writeFile(path, "probe", { flag: "wx" });
  } finally {
    await rm(path, { force: true });
  }
}
