import { access, constants } from "node:fs/promises";
import { dirname } from "node:path";
import { ganeshaSettings } from "@/forms/connections/ganesha";
import { fileStorageForm } from "@/forms/file-storage";
import { literal } from "@/lib/schema/describe";
import { count } from "@/lib/schema/messages";
import { explainFileErrors } from "../files/file-errors";
import type { Provider } from "../provider";
import { ProviderError } from "../provider-error";
import { exportsDriver } from "./driver";
import { withExportsFile } from "./exports-file";
import { checkLogOption, checkServer, checkSyntax } from "./preflight";
import { findSections } from "./sections";
import { locate, type Settings } from "./site";
import { exportsIn, parseConfig } from "./syntax";

/** Drives an NFS-Ganesha server on this host, through its exports file. */
export const ganesha: Provider = {
  connect(given) {
    const settings = ganeshaSettings.parse(given);
    return {
      settleTime: 0,
      test: () => testConnection(settings),
      driver(kind) {
        if (kind === fileStorageForm.kind) return exportsDriver(settings);
        const message = `Ganesha has no resources of the kind ${literal(kind)}.`;
        throw new ProviderError("refused", message);
      },
    };
  },

  needsAdministrator: async () => true,
};

/** It does not reload, which would put someone's unfinished edit into force. */
async function testConnection(settings: Settings): Promise<string> {
  const site = await locate(settings);
  const text = await withExportsFile(site, (file) => file.text);
  const { server } = await checkServer(site);
  await checkLogOption(site);
  checkSyntax(text);
  findSections(text);

  const writable = (action: string, folder: string) =>
    explainFileErrors(action, access(folder, constants.W_OK));
  await writable("write to the root folder", site.root);
  await writable(
    "write to the exports file's folder",
    dirname(site.exportsFile),
  );

  const exports = count(exportsIn(parseConfig(text)).length, "export");
  return `Ganesha is running as process ${server.pid}, and its exports file holds ${exports}.`;
}
