import { FILE_FORMATS } from "@/lib/formats/file-format";
import { checkedText } from "@/lib/formats/exact-text";
import { listed } from "@/lib/schema/messages";
import {
  editedMeanwhile,
  orUnreadable,
  unreadable,
  type Documents,
} from "../documents/documents";
import type { Folders } from "../provider";
import { ProviderError } from "../provider-error";
import { refuseName } from "./resource-folder";

const nameOf = (format: string) => `spec.${format}`;

export const DOCUMENT_NAMES = FILE_FORMATS.map(nameOf);

/** Each resource's folder holds one file, whose name gives its format. */
export function documentsIn(folders: Folders, kind: string): Documents {
  const pathOf = (id: string, format: string) =>
    `${kind}/${id}/${nameOf(format)}`;

  async function read(id: string) {
    const files = refuseName(id) ? undefined : await folders.read(kind, id);
    const found = FILE_FORMATS.flatMap((format) => {
      const text = files?.[nameOf(format)];
      return text === undefined ? [] : [{ format, text }];
    });
    if (found.length > 1) {
      const names = listed(found.map(({ format }) => nameOf(format)));
      throw unreadable(`${kind}/${id}`, `It holds ${names}. Keep only one.`);
    }
    const [file] = found;
    if (file)
      orUnreadable(pathOf(id, file.format), () => checkedText(file.text));
    return file;
  }

  return {
    idOfNew: (name) => name,
    pathOf,
    read,

    async replace(id, { from, to }) {
      const refusal = refuseName(id);
      if (refusal) throw new ProviderError("refused", refusal);
      if ((await read(id))?.text !== from?.text) throw editedMeanwhile();
      await folders.write(kind, id, to && { [nameOf(to.format)]: to.text });
    },
  };
}
