import { readDocument } from "@/lib/formats/document";
import type { FileFormat } from "@/lib/formats/file-format";
import { ImportError } from "@/lib/formats/file-error";
import { literal } from "@/lib/schema/describe";
import { ProviderError } from "../provider-error";

export interface FileText {
  format: FileFormat;
  text: string;
}

/** A step's file as it was planned. Absent is "does not exist". */
export interface TextChange {
  from?: FileText;
  to?: FileText;
  /** Someone gave the whole of `to`, so its comments and layout count too. */
  uploaded?: boolean;
}

/** Where a provider keeps resources that are each one YAML, TOML or JSON file. */
export interface Documents {
  /** The ID of a new one, which may come from a file called `filename`. */
  idOfNew(name: string, format: FileFormat, filename?: string): string;
  /** What messages call the file, without the host's part of its path. */
  pathOf(id: string, format: FileFormat): string;
  read(id: string): Promise<FileText | undefined>;
  /** Atomic. Fails as `stale` unless the file still is `from`. */
  replace(id: string, change: TextChange): Promise<void>;
}

export function unreadable(path: string, cause: string): ProviderError {
  return new ProviderError(
    "refused",
    `${literal(path)} is unreadable, so Formwork leaves it alone. ${cause}`,
  );
}

export function editedMeanwhile(): ProviderError {
  return new ProviderError(
    "stale",
    "The file keeps changing while Formwork writes it. Try again.",
  );
}

/** Reports what is wrong with a stored file as a failure of its provider. */
export function orUnreadable<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    throw unreadable(path, error.message);
  }
}

/** Nothing if the text does not parse. */
export function valueIfReadable({ text, format }: FileText) {
  try {
    return readDocument(text, format).value;
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
  }
}
