import { excerpt } from "@/lib/formats/file-error";
import { MAX_CHAIN } from "./limits";
import type { Program } from "./program";
import type { Expression, Invocation, Template, Variable } from "./syntax";

/** The variables of the template, of a macro's call or of a loop's round. */
export interface Scope {
  /** The minijinja namespace that holds them, each as `v_NAME`. */
  id: string;
  /** Those that it always has: a macro's parameters, or a loop's names. */
  names: string[];
  /** In a loop: the namespace that records a `break`. */
  control?: string;
}

const LOOP_MEMBERS = ["index", "index0", "first", "last"];
/** Each is copied out of minijinja before anything can count it. */
const MAX_ARGUMENTS = 8;
/** In characters. Comparing keys is work that nothing counts. */
const MAX_PATH = 1000;
const TOO_LONG = "This expression is too long. Split it up with `set`.";

/** Each result can take a filter without brackets around it. */
export class ExpressionTranslator {
  private depth = 0;

  constructor(
    private readonly program: Program,
    private readonly template: Template,
    /** Outermost first. */
    private readonly scopes: Scope[],
  ) {}

  value(expression: Expression): string {
    if (++this.depth > MAX_CHAIN) this.program.fail(TOO_LONG);
    const code = this.translate(expression);
    this.depth--;
    return code;
  }

  /** Here an undefined variable is false, whichever filters follow it. */
  condition(expression: Expression): string {
    if (expression.type === "variable") return this.lookUp(expression);
    let root: Expression = expression;
    while (root.type === "filter" && root.name !== "default")
      root = root.subject;
    const value = this.value(expression);
    return root.type === "variable"
      ? `(${this.lookUp(root)} is defined and ${value})`
      : value;
  }

  filter({ name, args }: Invocation): string {
    return this.program.builtIn("filter", name, this.named({ name, args }));
  }

  private translate(expression: Expression): string {
    const { program } = this;
    switch (expression.type) {
      case "literal":
        return program.constant(expression.value);
      case "variable": {
        const held = this.lookUp(expression);
        const refusal = program.constant(expression.text);
        return `(${held} if ${held} is defined else ${refusal}${program.step("missing")})`;
      }
      case "array": {
        // A list that names one large value many times must pay for each.
        const counted = program.step("counted");
        const items = expression.items.map((i) => this.value(i) + counted);
        return `[${items.join()}]`;
      }
      case "not":
        return `(not ${this.condition(expression.operand)})`;
      case "and":
      case "or": {
        if (expression.operands.length > MAX_CHAIN) program.fail(TOO_LONG);
        const operands = expression.operands.map((o) => this.condition(o));
        return `(not not (${operands.join(` ${expression.type} `)}))`;
      }
      case "operator": {
        const { left, sign, right } = expression;
        const operand = `[${this.value(right)}]`;
        return this.value(left) + program.builtIn("operator", sign, operand);
      }
      case "test":
        return this.test(expression);
      case "filter":
        return expression.name === "default"
          ? this.withDefault(expression.subject, expression)
          : this.value(expression.subject) + this.filter(expression);
      case "function":
        return `none${program.builtIn("function", expression.name, this.named(expression))}`;
      case "macro":
        return this.macroCall(expression);
    }
  }

  private named({ name, args }: Invocation): string | undefined {
    if (args.size > MAX_ARGUMENTS)
      this.program.fail(`${excerpt(name)} has too many arguments.`);
    const pairs = [...args].map(([key, arg]) => `${key}=${this.value(arg)}`);
    return pairs.join() || undefined;
  }

  private test({ name, subject, args }: Extract<Expression, { type: "test" }>) {
    const [operand, ...others] = args;
    if (others.length > 0)
      this.program.fail(`${excerpt(name)} has too many arguments.`);
    if (name === "defined" || name === "undefined")
      return `(${this.maybeUndefined(subject)} is ${name})`;
    const given = operand && `[${this.value(operand)}]`;
    return this.value(subject) + this.program.builtIn("test", name, given);
  }

  /** As in Tera, it replaces null too, but only that of a variable. */
  private withDefault(subject: Expression, { args }: Invocation): string {
    const fallback =
      args.get("value") ??
      this.program.fail("`default` needs the argument `value`.");
    if (subject.type !== "variable") return this.value(subject);
    const held = this.lookUp(subject);
    return `(${held} if ${held} is defined and ${held} is not none else ${this.value(fallback)})`;
  }

  private macroCall({ name, args }: Invocation): string {
    const { program } = this;
    const macro =
      this.template.macros.get(name) ??
      program.fail(`This template has no macro ${excerpt(name)}.`);
    const given = [...macro.parameters].map(([key, fallback]) => {
      const arg = args.get(key);
      if (arg) return `v_${key}=${this.value(arg)}`;
      if (fallback !== undefined)
        return `v_${key}=${program.constant(fallback)}`;
      return program.fail(`${excerpt(name)} needs the argument \`${key}\`.`);
    });
    return `m_${name}(namespace(${given.join()}))`;
  }

  private maybeUndefined(expression: Expression): string {
    return expression.type === "variable"
      ? this.lookUp(expression)
      : this.value(expression);
  }

  /** Cannot fail, so it runs ahead of the tag that needs it. Gives a name. */
  private lookUp({ name, steps, text }: Variable): string {
    const { program } = this;
    if (steps.length > MAX_CHAIN || text.length > MAX_PATH)
      program.fail(TOO_LONG);
    const [first] = steps;
    const looping = this.scopes.some(({ control }) => control);
    if (name === "loop" && looping && LOOP_MEMBERS.some((m) => m === first))
      return steps.length === 1 ? `loop.${first}` : "nothing";

    let path = this.root(name);
    for (const step of steps) {
      if (typeof step === "string" && !/^\d{1,9}$/.test(step)) {
        path += `[${program.constant(step)}]`;
        continue;
      }
      const parent = program.hold(path);
      const key = typeof step === "string" ? Number(step) : this.lookUp(step);
      path = `${parent}[${key} if ${parent} is sequence else ${key}${program.step("key")}]`;
    }
    return program.hold(path);
  }

  private root(name: string): string {
    if (name === "__tera_context")
      return `(none${this.program.step("context")})`;
    let code = `context.${name}`;
    for (const { id, names } of this.scopes) {
      const own = `${id}.v_${name}`;
      if (names.includes(name)) code = own;
      else if (this.template.assigned.has(name))
        code = `(${own} if ${own} is defined else ${code})`;
    }
    return code;
  }
}
