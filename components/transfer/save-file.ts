/** Hands a file to the browser's downloads. */
export function saveFile(filename: string, content: string | Blob): void {
  const link = document.createElement("a");
  // With a type of text, browsers add ".txt" to a name that they do not know.
  const type = "application/octet-stream";
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = filename;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
