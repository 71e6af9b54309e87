import { MAX_SOURCE_LENGTH } from "@/forms/custom/sources/source";
import { decode } from "@/lib/formats/decode";
import { literal } from "@/lib/schema/describe";

/** The text of each file that can be read, and why the others cannot. */
export async function readUploads(uploads: File[]) {
  const texts = new Map<string, string>();
  const faults: string[] = [];
  for (const upload of uploads) {
    const refuse = (cause: string) =>
      faults.push(`${literal(upload.name)} was left out. ${cause}`);
    // UTF-16 takes two bytes a character.
    if (upload.size > 2 * MAX_SOURCE_LENGTH) {
      refuse("It is too large for a form.");
      continue;
    }
    const bytes = await upload.arrayBuffer().catch(() => undefined);
    const { text = "", fault } = bytes ? decode(new Uint8Array(bytes)) : {};
    if (!bytes) refuse("If it is a folder, add the files in it.");
    else if (fault) refuse(fault.message);
    else if (texts.has(upload.name)) refuse("Another file has that name.");
    else texts.set(upload.name, text);
  }
  return { texts, faults };
}
