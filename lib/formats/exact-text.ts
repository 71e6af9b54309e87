/** The text of a file that is kept byte for byte, and so is never tidied. */
import { ImportError, positionsIn } from "./file-error";

export const MAX_FILE_BYTES = 1024 * 1024;

export const TOO_LARGE =
  "This file is over the limit of 1 MB. Split it into smaller ones.";

const SAVE = "Save it as UTF-8, then try again.";

/** Throws an `ImportError` unless it is UTF-8 text within the limit. */
export function exactText(bytes: Uint8Array): string {
  if (bytes.length > MAX_FILE_BYTES) throw new ImportError(TOO_LARGE);
  return checkedText(decodeExactly(bytes));
}

/** Keeps a byte-order mark and every line end. */
export function decodeExactly(bytes: Uint8Array): string {
  const head = String.fromCharCode(...bytes.subarray(0, 4));
  if (/^(\xff\xfe|\xfe\xff)|\0/.test(head)) {
    const cause = `This file is in UTF-16 or UTF-32, or is not text. ${SAVE}`;
    throw new ImportError(cause, { line: 1, column: 1 });
  }

  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  if (!text.includes("\ufffd")) return text;

  // The file may hold the replacement character itself.
  const again = new TextEncoder().encode(text);
  const broken = again.findIndex((byte, index) => byte !== bytes[index]);
  if (broken < 0) return text;
  const before = new TextDecoder().decode(again.subarray(0, broken), {
    stream: true,
  });
  throw faultAt(before, before.length, `This character is not UTF-8. ${SAVE}`);
}

/** Refuses text that could not be stored as a file and read again. */
export function checkedText(text: string): string {
  if (new TextEncoder().encode(text).length > MAX_FILE_BYTES) {
    throw new ImportError(TOO_LARGE);
  }
  const offset = text.search(/[\0\p{Cs}]/u);
  if (offset < 0) return text;
  throw faultAt(text, offset, `This character is not text. ${SAVE}`);
}

function faultAt(text: string, offset: number, cause: string) {
  return new ImportError(cause, positionsIn(text).positionAt(offset));
}
