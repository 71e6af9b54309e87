/** One argument for a POSIX shell, whatever the text holds. */
export function shellWord(text: string): string {
  if (/^\w[\w.-]*$/.test(text)) return text;
  return `'${text.replaceAll("'", `'\\''`)}'`;
}
