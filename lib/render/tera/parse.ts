import { excerpt } from "@/lib/formats/file-error";
import { lex, type Piece } from "./lex";
import { MAX_NESTING } from "./limits";
import { ExpressionParser, parseLiteral } from "./parse-expression";
import type { Branch, Macro, Statement, Template } from "./syntax";
import { isString, type Tokens } from "./tokens";

const NO_FILES = "A template here stands alone, and cannot read other files.";

export function parse(source: string): Template {
  return new Parser(lex(source).values()).template();
}

const expressionIn = (tag: Tokens) => new ExpressionParser(tag).expression();

class Parser {
  private readonly macros = new Map<string, Macro>();
  private readonly assigned = new Set<string>();
  private depth = 0;

  constructor(private readonly pieces: IterableIterator<Piece>) {}

  template(): Template {
    const { macros, assigned } = this;
    return { body: this.until([]).body, macros, assigned };
  }

  /** The statements before the next tag with one of these keywords, and that tag. */
  private until(keywords: string[]): { body: Statement[]; closing?: Tokens } {
    const parts: Statement[][] = [];
    for (const piece of this.pieces) {
      if (piece.type === "text") {
        const value = { type: "literal", value: piece.text } as const;
        parts.push([{ type: "print", value, line: piece.line }]);
        continue;
      }
      const { tokens } = piece;
      if (piece.type === "print") {
        const value = expressionIn(tokens);
        parts.push([{ type: "print", value, line: tokens.line }]);
      } else if (keywords.includes(tokens.peek())) {
        return { body: parts.flat(), closing: tokens };
      } else {
        parts.push(this.statement(tokens));
      }
      tokens.end();
    }
    return { body: parts.flat() };
  }

  /** What `opening` holds, up to `end` or one of the tags that divide it. */
  private inside(opening: Tokens, end: string, ...dividers: string[]) {
    opening.end();
    if (++this.depth > MAX_NESTING)
      opening.fail(`This is nested deeper than ${MAX_NESTING} levels.`);
    const { body, closing } = this.until([end, ...dividers]);
    this.depth--;
    if (!closing) return opening.fail(`This has no closing \`{% ${end} %}\`.`);

    const keyword = closing.next();
    // These two may repeat the name of what they close.
    if (/^end(macro|block)$/.test(keyword) && closing.peek()) closing.name();
    if (keyword === end) closing.end();
    return { body, divider: keyword === end ? undefined : keyword, closing };
  }

  private statement(tag: Tokens): Statement[] {
    const { line } = tag;
    const keyword = tag.name();
    switch (keyword) {
      case "if":
        return [{ type: "if", line, branches: this.branches(tag) }];
      case "for":
        return [this.loop(tag)];
      case "break":
      case "continue":
        return [{ type: keyword, line }];
      case "set":
      case "set_global":
        return [this.assignment(tag, keyword === "set_global")];
      case "filter": {
        const invocation = new ExpressionParser(tag).invocation();
        const { body } = this.inside(tag, "endfilter");
        return [{ type: "filter", line, body, ...invocation }];
      }
      case "block":
        tag.name();
        return this.inside(tag, "endblock").body;
      case "macro":
        this.macro(tag);
        return [];
      case "include":
        while (isString(tag.peek()) || /^[[\],]$/.test(tag.peek())) tag.next();
        return tag.take("ignore") && tag.take("missing")
          ? []
          : tag.fail(NO_FILES);
      case "extends":
      case "import":
        return tag.fail(NO_FILES);
      default:
        return tag.fail(
          /^(end\w+|else|elif)$/.test(keyword)
            ? `This ${excerpt(keyword)} matches no tag that is open here.`
            : `Tera has no tag ${excerpt(keyword)}.`,
        );
    }
  }

  private branches(opening: Tokens): Branch[] {
    const branches: Branch[] = [];
    for (let tag = opening; ;) {
      const condition = expressionIn(tag);
      const part = this.inside(tag, "endif", "elif", "else");
      branches.push({ line: tag.line, condition, body: part.body });
      tag = part.closing;
      if (part.divider === "else")
        branches.push({ line: tag.line, body: this.inside(tag, "endif").body });
      if (part.divider !== "elif") return branches;
    }
  }

  private loop(tag: Tokens): Statement {
    const names = [tag.name()];
    if (tag.take(",")) names.push(tag.name());
    tag.expect("in");
    const over = expressionIn(tag);
    const { body, divider, closing } = this.inside(tag, "endfor", "else");
    const otherwise = divider ? this.inside(closing, "endfor").body : [];
    return { type: "for", line: tag.line, names, over, body, otherwise };
  }

  private assignment(tag: Tokens, global: boolean): Statement {
    const name = tag.name();
    tag.expect("=");
    this.assigned.add(name);
    const value = expressionIn(tag);
    return { type: "set", line: tag.line, name, value, global };
  }

  private macro(tag: Tokens): void {
    const name = tag.name();
    if (this.depth > 0) tag.fail("Define a macro outside all other tags.");
    if (this.macros.has(name))
      tag.fail(`There is already a macro ${excerpt(name)}.`);

    const literal = () =>
      parseLiteral(tag) ?? tag.unexpected("a string, a number or a boolean");
    tag.expect("(");
    const parameters = new Map(
      tag.list(")", () => [tag.name(), tag.take("=") && literal()] as const),
    );
    const { body } = this.inside(tag, "endmacro");
    this.macros.set(name, { line: tag.line, parameters, body });
  }
}
