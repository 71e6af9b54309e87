import type { Formats } from "@/lib/schema/tools";

/** Imports text as if it had been pasted, or bytes as if they were a file. */
export function reader(formats: Formats) {
  return (content: string | Uint8Array, filename = "", into?: string) =>
    formats.read({ bytes: Buffer.from(content), filename, into });
}

export function writer(formats: Formats) {
  return (id: string, ...rest: Parameters<Formats["exports"][0]["write"]>) => {
    const format = formats.exports.find((other) => other.id === id);
    if (!format) throw new Error(`There is no format ${id}.`);
    return format.write(...rest).text;
  };
}
