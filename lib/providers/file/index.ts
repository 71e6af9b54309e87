import { access, constants } from "node:fs/promises";
import { posix } from "node:path";
import { fileSettings } from "@/forms/connections/file";
import { formatOf } from "@/lib/formats/document";
import { literal } from "@/lib/schema/describe";
import { count } from "@/lib/schema/messages";
import { holdsSecrets } from "@/lib/schema/secrets";
import type { Documents } from "../documents/documents";
import { documentDriver } from "../documents/driver";
import { explainFileErrors } from "../files/file-errors";
import type { Provider } from "../provider";
import { ProviderError } from "../provider-error";
import { confine, locate, refusePath, type Confinement } from "./confinement";
import { listFiles } from "./discovery";
import { readText, replaceText } from "./disk";

/** Edits the YAML, TOML and JSON files in a folder that the operator allows. */
export const file: Provider = {
  connect(settings, { host }) {
    const enter = () => confine(fileSettings.parse(settings).folder, host);
    return {
      settleTime: 0,

      async test() {
        const confinement = await enter();
        await explainFileErrors(
          "write to the folder",
          access(confinement.folder, constants.R_OK | constants.W_OK),
        );
        const { length } = await listFiles(confinement);
        return `Formwork can write to the folder, which holds ${count(length, "YAML, TOML or JSON file")}.`;
      },

      driver(_kind, form) {
        const mode = holdsSecrets(form.root) ? 0o600 : 0o666;
        return {
          ...documentDriver(form, boundFiles(enter, mode)),
          refuseName: refusePath,
          list: async () =>
            (await listFiles(await enter())).map((value) => ({ value })),
        };
      },
    };
  },

  needsAdministrator: async () => true,

  async checkHost(settings, host) {
    await confine(fileSettings.parse(settings).folder, host);
  },
};

function boundFiles(
  enter: () => Promise<Confinement>,
  mode: number,
): Documents {
  return {
    idOfNew: (name, format, filename) =>
      filename ?? (formatOf(name) ? name : `${name}.${format}`),
    pathOf: (id) => id,

    async read(id) {
      const path = await locate(await enter(), id);
      const format = formatOf(id);
      if (!path || !format) return undefined;
      const reading = readText({ id, path });
      const text = await explainFileErrors(`read ${literal(id)}`, reading);
      return text === undefined ? undefined : { format, text };
    },

    async replace(id, { from, to }) {
      const path = await locate(await enter(), id);
      if (!path) {
        const message = `There is no folder ${literal(posix.dirname(id))}. Create it on the host, or choose another path.`;
        throw new ProviderError("refused", message);
      }
      await explainFileErrors(
        `write ${literal(id)}`,
        replaceText({ id, path }, { from: from?.text, to: to?.text, mode }),
        // The failure may have come after the file was replaced.
        { partial: true },
      );
    },
  };
}
