/** The items of a list as people paste it: from lines, a sheet or JSON. */
export function splitList(text: string): string[] {
  const unbracketed = text.trim().replace(/^\[\s*(["'].*["']),?\s*\]$/s, "$1");
  return unbracketed
    .split(/[\s,;]+/)
    .map((item) => item.replace(/^(["'])(.*)\1$/, "$2"))
    .filter((item) => item !== "");
}
