import type { Remark } from "./file-error";

const SAVE = "Save it as UTF-8, then try again.";

/**
 * A file's text, with "\n" for every line ending. If there is a `fault`, its
 * offset is into the text that could be read. Code pages are never guessed.
 */
export function decode(bytes: Uint8Array): { text: string; fault?: Remark } {
  const refuse = (message: string) => ({ text: "", fault: { message } });
  const head = String.fromCharCode(...bytes.subarray(0, 200));

  if (head.startsWith("PK\x03\x04") || head.startsWith("\xd0\xcf\x11\xe0")) {
    return refuse(
      "This is a spreadsheet or an archive. Save the sheet as CSV, or unpack the archive.",
    );
  }
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(head)) {
    return refuse(`This file is in UTF-32. ${SAVE}`);
  }

  const encoding = wideEncoding(head) ?? "utf-8";
  const strict =
    decodeAs(encoding, bytes) ?? decodeAs(declaredEncoding(head), bytes);
  const text = tidy(strict ?? new TextDecoder(encoding).decode(bytes));

  if (text.includes("\0")) {
    return refuse(
      `This is not a text file, or its encoding is unknown. ${SAVE}`,
    );
  }
  if (strict !== undefined) return { text };
  const message = `This character is not ${encoding.toUpperCase()}, and the file does not say which encoding it uses. ${SAVE}`;
  return { text, fault: { message, offset: text.indexOf("\ufffd") } };
}

/** Without a byte-order mark, UTF-16 shows by the zero in an ASCII character. */
function wideEncoding(head: string): string | undefined {
  if (/^(\xff\xfe|[^\0]\0)/.test(head)) return "utf-16le";
  if (/^(\xfe\xff|\0[^\0])/.test(head)) return "utf-16be";
}

/** A declaration that reads as ASCII cannot be right about being UTF-16. */
function declaredEncoding(head: string): string | undefined {
  return /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(head)?.[1];
}

function decodeAs(encoding: string | undefined, bytes: Uint8Array) {
  if (encoding === undefined) return undefined;
  try {
    // Unless it streams, Node 20 reads windows-1252 as Latin-1.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function tidy(text: string): string {
  const unix = text.replace(/^\ufeff+/, "").replace(/\r\r\n|\r\n?/g, "\n");
  // DOS tools end a file with Ctrl+Z.
  return unfenced(unix.endsWith("\x1a") ? unix.slice(0, -1) : unix);
}

/** Text that was copied with its Markdown fence. Its lines keep their numbers. */
function unfenced(text: string): string {
  const trimmed = text.trimEnd();
  if (!/^\n*```/.test(trimmed) || !trimmed.endsWith("\n```")) return text;
  return trimmed.slice(0, -3).replace(/```.*/, "");
}
