/** A Tera template, parsed. */

export type Literal = string | number | boolean;

export interface Variable {
  type: "variable";
  name: string;
  /** Members and indexes. */
  steps: (string | Variable)[];
  /** As it was written, for messages. */
  text: string;
}

export type Arguments = Map<string, Expression>;

export interface Invocation {
  name: string;
  args: Arguments;
}

export type Expression =
  | Variable
  | { type: "literal"; value: Literal }
  | { type: "array"; items: Expression[] }
  | { type: "not"; operand: Expression }
  | { type: "and" | "or"; operands: Expression[] }
  | { type: "operator"; sign: string; left: Expression; right: Expression }
  | { type: "test"; name: string; subject: Expression; args: Expression[] }
  | ({ type: "filter"; subject: Expression } & Invocation)
  | ({ type: "function" | "macro" } & Invocation);

export interface Branch {
  line: number;
  /** Absent for `else`. */
  condition?: Expression;
  body: Statement[];
}

export interface Loop {
  type: "for";
  /** A value's name, or a key's and a value's. */
  names: string[];
  over: Expression;
  body: Statement[];
  otherwise: Statement[];
}

export type Statement = { line: number } & (
  | Loop
  | { type: "print"; value: Expression }
  | { type: "set"; name: string; value: Expression; global: boolean }
  | { type: "if"; branches: Branch[] }
  | { type: "break" | "continue" }
  | ({ type: "filter"; body: Statement[] } & Invocation)
);

export interface Macro {
  line: number;
  /** With their defaults. */
  parameters: Map<string, Literal | undefined>;
  body: Statement[];
}

export interface Template {
  body: Statement[];
  macros: Map<string, Macro>;
  /** Every name that a `set` or a `set_global` gives a value. */
  assigned: Set<string>;
}
