import { isObject, type Slot } from "@/lib/patch/json";
import { RenderError } from "../render-error";

/** In characters. */
export const MAX_SOURCE = 1_000_000;
export const MAX_TRANSLATION = 4_000_000;
export const MAX_TEXT = 5_000_000;
/** Of tags in tags, and of brackets in an expression. */
export const MAX_NESTING = 20;
/** Of operators, filters or members in a row. minijinja recurses through them. */
export const MAX_CHAIN = 200;
/** minijinja's own instructions. */
export const FUEL = 5_000_000;

const MAX_VALUE_DEPTH = 100;
const MAX_WORK = 100_000_000;

/** What crossing into or out of minijinja costs, in copies of one byte. */
export const CALL_COST = 150;
export const VALUE_COST = 75;

export const TOO_MUCH_WORK =
  "This template does too much work. Use shorter loops or smaller values.";

/**
 * Every value that a template makes is paid for by its size, which bounds
 * memory as well as time. No clock is read, so a busy server decides alike.
 */
export class Budget {
  private work = 0;
  private written = 0;

  spend(amount: number): void {
    this.work += amount;
    if (this.work > MAX_WORK) throw new RenderError(TOO_MUCH_WORK);
  }

  spendOn(value: Slot, depth = 0): void {
    if (depth > MAX_VALUE_DEPTH) {
      const reason = `This value is nested deeper than ${MAX_VALUE_DEPTH} levels.`;
      throw new RenderError(reason);
    }
    this.spend(
      VALUE_COST + (typeof value === "string" ? Buffer.byteLength(value) : 0),
    );
    if (Array.isArray(value)) {
      for (const item of value) this.spendOn(item, depth + 1);
    } else if (isObject(value)) {
      for (const [key, child] of Object.entries(value)) {
        this.spend(VALUE_COST + Buffer.byteLength(key));
        this.spendOn(child, depth + 1);
      }
    }
  }

  /** Pays for each as a value before the array exists. */
  charactersOf(text: string): string[] {
    this.spend(text.length * VALUE_COST);
    return [...text];
  }

  /** At worst, a search compares most of `part` at every position. */
  spendOnSearch(text: string, part: string): void {
    this.spend((text.length * part.length) / 32);
  }

  write(text: string): string {
    this.written += text.length;
    refuseLongText(this.written);
    return text;
  }
}

/** Call it before making a text that may be far longer than its parts. */
export function refuseLongText(length: number): void {
  if (length <= MAX_TEXT) return;
  const limit = MAX_TEXT.toLocaleString("en");
  throw new RenderError(`This template makes over ${limit} characters.`);
}
