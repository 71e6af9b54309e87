import { excerpt } from "@/lib/formats/file-error";
import { RenderError } from "../render-error";
import { BUILT_IN } from "./builtins";
import { steps } from "./builtins/steps";
import type { Operation, Operations } from "./call";
import { MAX_TRANSLATION } from "./limits";
import type { Literal } from "./syntax";

/** A minijinja template as it is written, with all that it refers to. */
export class Program {
  source = "";
  /** The template's text and literals, which so never need escaping. */
  readonly constants: Literal[] = [];
  /** By the name of the minijinja filter that stands for each. */
  readonly operations = new Map<Operation, { id: string; title: string }>();
  /** The Tera line that is being translated. */
  line = 1;
  /** The Tera line of each line of `source`. */
  private readonly origins = [1];
  private names = 0;

  /** Line breaks go inside tags, where they print nothing. */
  private add(opening: string, code: string, closing: string): void {
    const moved = this.origins.at(-1) !== this.line;
    if (moved) this.origins.push(this.line);
    this.source += `${opening}${moved ? "\n" : " "}${code} ${closing}`;
    if (this.source.length > MAX_TRANSLATION)
      this.fail("This template has too many tags. Split it up.");
  }

  tag(code: string): void {
    this.add("{%", code, "%}");
  }

  write(value: string): void {
    this.add("{{", value + this.step("write"), "}}");
  }

  freshName(): string {
    return `t${this.names++}`;
  }

  /** Works `value` out now, and gives the name that holds it. */
  hold(value: string): string {
    const name = this.freshName();
    this.tag(`set ${name} = ${value}`);
    return name;
  }

  constant(value: Literal): string {
    return `constants[${this.constants.push(value) - 1}]`;
  }

  step(name: keyof typeof steps): string {
    return this.pipe(steps[name], name);
  }

  builtIn(type: keyof typeof BUILT_IN, name: string, args?: string): string {
    const known: Operations = BUILT_IN[type];
    const operation = Object.hasOwn(known, name) && known[name];
    if (!operation) this.fail(`Tera has no ${type} ${excerpt(name)}.`);
    return this.pipe(operation, `\`${name}\``) + (args ? `(${args})` : "");
  }

  private pipe(operation: Operation, title: string): string {
    const id = this.operations.get(operation)?.id ?? this.freshName();
    this.operations.set(operation, { id, title });
    return `|${id}`;
  }

  originOf(sourceLine: number): number | undefined {
    return this.origins[sourceLine - 1];
  }

  fail(reason: string): never {
    throw new RenderError(reason, this.line);
  }
}
