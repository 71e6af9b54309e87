import {
  editDocument,
  formatOf,
  readDocument,
  writeDocument,
} from "@/lib/formats/document";
import { checkedText } from "@/lib/formats/exact-text";
import { FileError, ImportError } from "@/lib/formats/file-error";
import { mergeLines } from "@/lib/formats/line-changes";
import { equal, isObject, type JsonObject } from "@/lib/patch/json";
import { same } from "@/lib/patch/shape";
import { literal } from "@/lib/schema/describe";
import type { Field } from "@/lib/schema/field";
import type { ResourceForm } from "@/lib/schema/form";
import type { Driver } from "../provider";
import { ProviderError } from "../provider-error";
import {
  editedMeanwhile,
  orUnreadable,
  valueIfReadable,
  type Documents,
  type FileText,
  type TextChange,
} from "./documents";
import { keepingLastResult } from "./last-result";

/** All of a driver but finding and naming, for files that keep their shape. */
export function documentDriver(
  form: ResourceForm,
  documents: Documents,
): Pick<Driver, "documents" | "read" | "plan" | "run"> {
  const { shape } = form.root;
  /** The file that each spec was read from, which is what a plan edits. */
  const sources = new WeakMap<JsonObject, FileText>();

  const valueOf = keepingLastResult((id, { text, format }) =>
    orUnreadable(
      documents.pathOf(id, format),
      () => readDocument(text, format).value,
    ),
  );

  function formatOfNew(id: string) {
    const { format = "yaml" } = form;
    return formatOf(documents.pathOf(id, format)) ?? format;
  }

  return {
    documents,

    async read(id) {
      const file = await documents.read(id);
      if (!file) return undefined;
      const spec = valueOf(id, file);
      sources.set(spec, file);
      return spec;
    },

    plan(id, live, wanted, upload) {
      if (!upload && equal(live, wanted)) return [];
      const from = live && sources.get(live);
      const start = upload ?? from;
      const format = start?.format ?? formatOfNew(id);
      const to = wanted && holding(form, { ...start, format }, wanted);
      if (from?.text === to?.text) return [];

      const verb = !to ? "Delete" : from ? "Write" : "Create";
      return [
        {
          title: `${verb} ${literal(documents.pathOf(id, format))}`,
          from: live,
          to: wanted,
          text: { from, to, uploaded: upload !== undefined },
          guarded: true,
          irreversible: !to,
        },
      ];
    },

    async run(id, step) {
      const from = await documents.read(id);
      const found = from && valueOf(id, from);
      if (!found !== !step.from || !same(shape, found, step.from)) {
        throw editedMeanwhile();
      }
      const start = rebased(step.text ?? {}, from) ?? {
        format: formatOfNew(id),
      };
      const to = isObject(step.to) ? holding(form, start, step.to) : undefined;
      if (from?.text !== to?.text) await documents.replace(id, { from, to });
    },
  };
}

/** A file edited to hold `wanted`, or without `text` a new one. */
export function holding(
  { root }: { root: Field },
  { format, text }: { format: FileText["format"]; text?: string },
  wanted: JsonObject,
): FileText {
  try {
    const written =
      text === undefined
        ? writeDocument(wanted, format)
        : editDocument(text, format, wanted, root.shape);
    return { format, text: checkedText(written) };
  } catch (error) {
    if (error instanceof FileError || error instanceof ImportError) {
      throw new ProviderError("refused", error.message);
    }
    throw error;
  }
}

/** The planned text, with what others have done to the file since the plan. */
function rebased({ from, to, uploaded }: TextChange, found?: FileText) {
  if (!from || !to || !found || found.text === from.text) return to ?? found;

  const texts = { base: from.text, mine: to.text, theirs: found.text };
  const { text, clashed } = mergeLines(texts);
  const merged = { format: found.format, text };
  if (!clashed && valueIfReadable(merged)) return merged;
  if (!uploaded) return found;
  throw new ProviderError(
    "refused",
    "Someone has just edited lines of the file that the upload changes too. Review it again to see their edit.",
  );
}
