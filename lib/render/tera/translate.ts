/** Writes a Tera template as a minijinja template that means the same. */
import { Program } from "./program";
import type { Branch, Loop, Statement, Template } from "./syntax";
import { ExpressionTranslator, type Scope } from "./translate-expression";

export function translate(template: Template): Program {
  const program = new Program();
  for (const [name, { line, parameters, body }] of template.macros) {
    const scope = { id: program.freshName(), names: [...parameters.keys()] };
    program.line = line;
    program.tag(`macro m_${name}(${scope.id})`);
    program.hold(`none${program.step("counted")}`);
    new Translator(program, template, [scope]).block(body);
    program.tag("endmacro");
  }
  const scope = { id: program.hold("namespace()"), names: [] };
  new Translator(program, template, [scope]).block(template.body);
  return program;
}

/** Whether it may `break` or `continue` the loop that it is in. */
function jumps(statement: Statement): boolean {
  if (statement.type === "if")
    return statement.branches.some(({ body }) => body.some(jumps));
  if (statement.type === "for") return statement.otherwise.some(jumps);
  if (statement.type === "filter") return statement.body.some(jumps);
  return statement.type === "break" || statement.type === "continue";
}

class Translator {
  private readonly expressions: ExpressionTranslator;
  private readonly scope: Scope;

  constructor(
    private readonly program: Program,
    private readonly template: Template,
    private readonly scopes: [Scope, ...Scope[]],
  ) {
    this.expressions = new ExpressionTranslator(program, template, scopes);
    this.scope = scopes.at(-1) ?? scopes[0];
  }

  /** minijinja-js has no `break`, so what follows one checks that it may run. */
  block(body: Statement[]): void {
    const { program } = this;
    let guarded = false;
    for (const statement of body) {
      program.line = statement.line;
      if (guarded) program.tag(`if not ${this.scope.id}.skip`);
      this.statement(statement);
      if (guarded) program.tag("endif");
      guarded ||= jumps(statement);
    }
  }

  private statement(statement: Statement): void {
    const { program, expressions, scope } = this;
    switch (statement.type) {
      case "print":
        return program.write(expressions.value(statement.value));
      case "set": {
        const { id } = statement.global ? this.scopes[0] : scope;
        const value = expressions.value(statement.value);
        return program.tag(`set ${id}.v_${statement.name} = ${value}`);
      }
      case "if":
        return this.branches(statement.branches);
      case "for":
        return this.loop(statement);
      case "break":
      case "continue":
        if (!scope.control)
          program.fail(`\`${statement.type}\` belongs inside a \`for\`.`);
        if (statement.type === "break")
          program.tag(`set ${scope.control}.stop = true`);
        return program.tag(`set ${scope.id}.skip = true`);
      case "filter": {
        const captured = program.freshName();
        program.tag(`set ${captured}`);
        this.block(statement.body);
        program.tag("endset");
        program.line = statement.line;
        return program.write(captured + expressions.filter(statement));
      }
    }
  }

  /** Side by side, because minijinja overflows its stack on many `elif`s. */
  private branches(branches: Branch[]): void {
    const { program } = this;
    const undecided = program.hold("true");
    for (const { line, condition, body } of branches) {
      program.line = line;
      const test = condition ? this.expressions.condition(condition) : "true";
      program.tag(`if ${undecided} and ${test}`);
      program.tag(`set ${undecided} = false`);
      this.block(body);
      program.tag("endif");
    }
  }

  private loop({ names, over, body, otherwise }: Loop): void {
    const { program } = this;
    const value = program.hold(this.expressions.value(over));
    const control = program.hold("namespace()");
    const [targets, items] =
      names.length === 1
        ? [
            "i0",
            `${value} if ${value} is sequence else ${value}${program.step("characters")}`,
          ]
        : [
            "i0, i1",
            `${value}|items if ${value} is mapping else ${value}${program.step("notAnObject")}`,
          ];

    program.tag(`for ${targets} in (${items})`);
    // Every round is paid for, even one that does nothing.
    program.tag(`if not ${control}.stop${program.step("counted")}`);
    const given = names.map((name, index) => `v_${name}=i${index}`);
    const id = program.hold(`namespace(${given.join()})`);
    const scopes: [Scope, ...Scope[]] = [
      ...this.scopes,
      { id, names, control },
    ];
    new Translator(program, this.template, scopes).block(body);
    program.tag("endif");
    program.tag("endfor");

    if (otherwise.length === 0) return;
    program.tag(`if not ${value}`);
    this.block(otherwise);
    program.tag("endif");
  }
}
