/** Shorter ones would be found in ordinary words and numbers. */
const MIN_LENGTH = 4;

/** The secrets that one call has seen, to keep them out of what it says. */
export class Redaction {
  private readonly spellings = new Set<string>();

  add(secret: string): void {
    if (secret.length < MIN_LENGTH) return;
    this.spellings
      .add(secret)
      .add(JSON.stringify(secret).slice(1, -1))
      .add(Buffer.from(secret).toString("base64"))
      .add(encodeURIComponent(Buffer.from(secret).toString()))
      .add(new URLSearchParams({ "": secret }).toString().slice(1));
  }

  /** These may hold a secret in another form, or a token that it has bought. */
  addHeaders(headers: Record<string, string> = {}): void {
    for (const [name, value] of Object.entries(headers)) {
      if (!/authorization|cookie|token|secret|api-?key/i.test(name)) continue;
      this.add(value.replace(/^\w+ /, ""));
    }
  }

  hide(text: string): string {
    return [...this.spellings]
      .sort((a, b) => b.length - a.length)
      .reduce((rest, spelling) => rest.replaceAll(spelling, "[hidden]"), text);
  }
}
