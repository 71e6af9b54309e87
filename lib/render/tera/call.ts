import type { RE2JS } from "re2js";
import { member, type Json, type JsonObject } from "@/lib/patch/json";
import { RenderError } from "../render-error";
import type { Budget } from "./limits";
import type { Type } from "./values";

/** All that a template can learn beyond its context. */
export interface Surroundings {
  /** What `get_env` reads. */
  env: Record<string, string>;
  now: Date;
  /** From 0 up to 1. */
  random(): number;
}

/** The state of one render. */
export interface Run extends Surroundings {
  context: JsonObject;
  budget: Budget;
  patterns: Map<string, RE2JS>;
  repeatable: boolean;
}

/** One use of a filter, test, function or operator. */
export class Call {
  constructor(
    readonly run: Run,
    private readonly title: string,
    private readonly subject: Json,
    private readonly args: Json,
  ) {}

  value<T>(type: Type<T>): T {
    return type(this.subject, `The value given to ${this.title}`);
  }

  optional<T>(name: string, type: Type<T>): T | undefined {
    const value = member(this.args, name);
    if (value === undefined) return undefined;
    return type(value, `The argument \`${name}\` of ${this.title}`);
  }

  required<T>(name: string, type: Type<T>): T {
    const value = this.optional(name, type);
    if (value !== undefined) return value;
    throw new RenderError(`${this.title} needs the argument \`${name}\`.`);
  }

  /** A test's one argument, or the right side of an operator. */
  operand<T>(type: Type<T>): T {
    const [value] = Array.isArray(this.args) ? this.args : [];
    if (value === undefined)
      throw new RenderError(`${this.title} needs an argument in brackets.`);
    return type(value, `The value after ${this.title}`);
  }
}

export type Operation = (call: Call) => Json;

export type Operations = Record<string, Operation>;
