import { access, constants, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { ganeshaSettings } from "@/forms/connections/ganesha";
import { fileStorageForm } from "@/forms/file-storage";
import { literal } from "@/lib/schema/describe";
import { count } from "@/lib/schema/messages";
import { explainFileErrors, unlessMissing } from "../files/file-errors";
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
  const nearest = await nearestExisting(site.root);
  const hasRoot = nearest === site.root;
  await writable(`${hasRoot ? "write to" : "create"} the root folder`, nearest);
  await writable(
    "write to the exports file's folder",
    dirname(site.exportsFile),
  );

  const exports = count(exportsIn(parseConfig(text)).length, "export");
  const running = `Ganesha is running as process ${server.pid}, and its exports file holds ${exports}.`;
  return hasRoot
    ? running
    : `${running} The root folder ${literal(site.root)} does not exist yet, and will be created with the first share.`;
}

async function nearestExisting(path: string): Promise<string> {
  const exists = await unlessMissing(stat(path));
  return exists ? path : nearestExisting(dirname(path));
}
