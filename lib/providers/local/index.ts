import { rm, writeFile } from "node:fs/promises";
import { formFor } from "@/forms";
import { literal } from "@/lib/schema/describe";
import { ensureFolder, temporaryPath } from "../files/atomic-write";
import { explainFileErrors } from "../files/file-errors";
import type { Provider } from "../provider";
import { ProviderError } from "../provider-error";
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

    driver(kind) {
      const form = formFor(kind);
      if (form)
        return folderDriver(form, sharedFolders ?? foldersOnDisk(folder));
      const message = `There is no kind of resource called ${literal(kind)}.`;
      throw new ProviderError("refused", message);
    },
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
