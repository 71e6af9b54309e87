import { MAX_NESTING } from "./limits";
import type { Expression, Invocation, Literal, Variable } from "./syntax";
import { isName, isString, type Tokens } from "./tokens";

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];
const BOOLEANS = ["true", "True", "false", "False"];

export function parseLiteral(tokens: Tokens): Literal | undefined {
  const token = tokens.peek();
  if (isString(token)) return tokens.next().slice(1, -1);
  if (tokens.take(...BOOLEANS)) return token.toLowerCase() === "true";

  if (!/^\d+(\.\d+)?$/.test(tokens.peek(token === "-" ? 1 : 0))) return;
  const text = (tokens.take("-") ?? "") + tokens.next();
  if (Math.abs(Number(text)) > Number.MAX_SAFE_INTEGER)
    tokens.fail("This number is too large. Write it as a string.");
  return Number(text);
}

/** Operators, from the loosest to the tightest. */
export class ExpressionParser {
  private depth = 0;

  constructor(private readonly tokens: Tokens) {}

  expression(): Expression {
    return this.nested(() =>
      this.joined("or", () => this.joined("and", () => this.negation())),
    );
  }

  /** A filter or a function, with the arguments that follow its name. */
  invocation(): Invocation {
    const { tokens } = this;
    const name = tokens.name();
    const argument = (): [string, Expression] => {
      if (tokens.peek() && tokens.peek(1) !== "=") {
        tokens.fail(
          `The arguments of \`${name}\` need names, as in \`default(value="x")\`.`,
        );
      }
      const key = tokens.name();
      tokens.expect("=");
      return [key, this.expression()];
    };
    const args = tokens.take("(") ? tokens.list(")", argument) : [];
    return { name, args: new Map(args) };
  }

  private nested<T>(parse: () => T): T {
    if (++this.depth > MAX_NESTING)
      this.tokens.fail(`This is nested deeper than ${MAX_NESTING} levels.`);
    const parsed = parse();
    this.depth--;
    return parsed;
  }

  private joined(type: "and" | "or", operand: () => Expression): Expression {
    const first = operand();
    const operands = [first];
    while (this.tokens.take(type)) operands.push(operand());
    return operands.length === 1 ? first : { type, operands };
  }

  private negation(): Expression {
    return this.tokens.take("not")
      ? { type: "not", operand: this.comparison() }
      : this.comparison();
  }

  /** Arithmetic comes twice: `1 + a | abs * 2` is `((1 + a) | abs) * 2`. */
  private comparison(): Expression {
    const side = () => this.arithmetic(() => this.filtered());
    const left = side();
    const negated = this.tokens.peek(1) === "in" && this.tokens.take("not");
    const sign = this.tokens.take("in", ...COMPARISONS);
    if (!sign) return left;
    const operand: Expression = { type: "operator", sign, left, right: side() };
    return negated ? { type: "not", operand } : operand;
  }

  private filtered(): Expression {
    let subject = this.arithmetic(() => this.primary());
    while (this.tokens.take("|"))
      subject = { type: "filter", subject, ...this.invocation() };
    return this.tested(subject);
  }

  private tested(subject: Expression): Expression {
    const { tokens } = this;
    if (!tokens.take("is")) return subject;
    const negated = tokens.take("not");
    const name = tokens.name();
    const args = tokens.take("(")
      ? tokens.list(")", () => this.expression())
      : [];
    const operand: Expression = { type: "test", name, subject, args };
    return negated ? { type: "not", operand } : operand;
  }

  private arithmetic(operand: () => Expression): Expression {
    const product = () => this.chain(["*", "/", "%"], operand);
    return this.chain(["~"], () => this.chain(["+", "-"], product));
  }

  private chain(signs: string[], operand: () => Expression): Expression {
    let left = operand();
    for (let sign; (sign = this.tokens.take(...signs));)
      left = { type: "operator", sign, left, right: operand() };
    return left;
  }

  private primary(): Expression {
    const { tokens } = this;
    const value = parseLiteral(tokens);
    if (value !== undefined) return { type: "literal", value };
    if (tokens.take("["))
      return {
        type: "array",
        items: tokens.list("]", () => this.expression()),
      };
    if (tokens.take("(")) {
      const inner = this.expression();
      tokens.expect(")");
      return inner;
    }

    if (!isName(tokens.peek())) tokens.unexpected("a value");
    if (tokens.peek(1) === "(")
      return { type: "function", ...this.invocation() };
    if (tokens.peek(1) !== "::") return this.variable();
    if (!tokens.take("self"))
      tokens.fail(
        "Define the macro in this template, and call it on `self::`.",
      );
    tokens.expect("::");
    return { type: "macro", ...this.invocation() };
  }

  private variable(): Variable {
    const { tokens } = this;
    const name = tokens.name();
    const variable: Variable = {
      type: "variable",
      name,
      steps: [],
      text: name,
    };
    for (;;) {
      if (/^\.\w/.test(tokens.peek())) {
        variable.text += tokens.peek();
        variable.steps.push(tokens.next().slice(1));
      } else if (tokens.take("[")) {
        const key = parseLiteral(tokens) ?? this.nested(() => this.variable());
        tokens.expect("]");
        const given = typeof key !== "object";
        variable.text += `[${given ? JSON.stringify(key) : key.text}]`;
        variable.steps.push(given ? String(key) : key);
      } else {
        return variable;
      }
    }
  }
}
