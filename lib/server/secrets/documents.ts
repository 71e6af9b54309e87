import type { EditableForm } from "@/forms/resource-form";
import { readDocument } from "@/lib/formats/document";
import { ImportError } from "@/lib/formats/file-error";
import { mergeLines } from "@/lib/formats/line-changes";
import type { JsonObject } from "@/lib/patch/json";
import {
  editedMeanwhile,
  orUnreadable,
  valueIfReadable,
  type Documents,
  type FileText,
} from "@/lib/providers/documents/documents";
import { holding } from "@/lib/providers/documents/driver";
import { keepingLastResult } from "@/lib/providers/documents/last-result";
import { ProviderError } from "@/lib/providers/provider-error";
import { conceal, reveal } from "./conceal";
import { concealText, refuseExposed } from "./file-text";

/** Files whose text holds references. Only a live provider's has the values. */
export function concealingDocuments(
  documents: Documents,
  owner: string,
  { form, context }: EditableForm,
): Documents {
  const { root } = form;

  const concealed = keepingLastResult(async (id, file) => {
    const { value } = orUnreadable(documents.pathOf(id, file.format), () => {
      const document = readDiscreetly(file);
      refuseExposed(root, file, document);
      return document;
    });
    return concealText(owner, root, file, await conceal(owner, root, value));
  });

  /** Nothing if editing values cannot get there, as with a new large integer. */
  function editedText(file: FileText, value: JsonObject) {
    try {
      return holding(form, file, value).text;
    } catch (error) {
      if (!(error instanceof ProviderError)) throw error;
    }
  }

  /** Lines that stay as they are come from `real`, with their secrets' spelling. */
  async function revealed(
    id: string,
    to: FileText,
    old?: [FileText, FileText],
  ) {
    const { format } = to;
    const { value } = readDocument(to.text, format);
    const clear = await reveal(owner, root, value);
    if (old) {
      const [shown, real] = old;
      if (editedText(shown, value) === to.text) {
        return holding(form, real, clear);
      }

      const texts = { base: shown.text, mine: to.text, theirs: real.text };
      const { text } = mergeLines(texts);
      const file =
        valueIfReadable({ format, text }) &&
        holding(form, { format, text }, clear);
      const again = file && (await concealed(id, file));
      if (file && again && unquoted(again) === unquoted(to)) return file;
    }
    return holding(form, to, clear);
  }

  return {
    ...documents,

    async read(id) {
      const file = await documents.read(id);
      return file && concealed(id, file);
    },

    async replace(id, { from, to }) {
      const real = await documents.read(id);
      const shown = real && (await concealed(id, real));
      if (shown?.text !== from?.text) throw editedMeanwhile();
      await documents.replace(id, {
        from: real,
        to:
          to && context.live
            ? await revealed(id, to, real && shown && [shown, real])
            : to,
      });
    },
  };
}

/** A secret may need quotes where its reference does not. */
function unquoted({ text }: FileText): string {
  return text.replace(/["'](secret:\/\/\w+)["']/g, "$1");
}

/** A parser's message may quote the text at fault, which may be a secret. */
function readDiscreetly({ text, format }: FileText) {
  try {
    return readDocument(text, format);
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    const cause = `This cannot be read as ${format.toUpperCase()} settings. Correct it in the file.`;
    throw new ImportError(cause, error.position);
  }
}
