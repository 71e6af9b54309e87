import { excerpt } from "@/lib/formats/file-error";
import { RenderError } from "../render-error";

/** The inside of one tag, read from left to right. */
export class Tokens {
  private position = 0;

  constructor(
    private readonly tokens: string[],
    readonly line: number,
  ) {}

  /** Empty at the end of the tag. */
  peek(ahead = 0): string {
    return this.tokens[this.position + ahead] ?? "";
  }

  next(): string {
    return this.tokens[this.position++] ?? "";
  }

  /** Takes the next token if it is one of these. */
  take(...choices: string[]): string | undefined {
    return choices.includes(this.peek()) ? this.next() : undefined;
  }

  expect(token: string): void {
    if (!this.take(token)) this.unexpected(`\`${token}\``);
  }

  name(): string {
    return isName(this.peek()) ? this.next() : this.unexpected("a name");
  }

  /** Items with commas between them, up to and including `closing`. */
  list<T>(closing: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.take(closing)) {
      items.push(item());
      if (!this.take(",") && this.peek() !== closing)
        this.unexpected(`\`,\` or \`${closing}\``);
    }
    return items;
  }

  end(): void {
    if (this.peek()) this.unexpected("the end of the tag");
  }

  unexpected(wanted: string): never {
    const found = this.peek() ? excerpt(this.peek()) : "the end of the tag";
    this.fail(`Expected ${wanted}, but found ${found}.`);
  }

  fail(reason: string): never {
    throw new RenderError(reason, this.line);
  }
}

export const isName = (token: string) => /^[A-Za-z_]/.test(token);

/** Tera's strings have three kinds of quote, and no escapes. */
export const isString = (token: string) => /^["'`]./s.test(token);
