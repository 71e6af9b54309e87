import { equal, isObject, type JsonObject, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { BlueprintError } from "./blueprint-error";
import { lookUp } from "./scope";

/**
 * A condition maps names to what they must be, and all must hold. A list means
 * "one of these". `true` and `false` also ask whether something is filled in.
 * `not`, `any` and `all` combine conditions.
 */
export function holds(
  condition: Slot,
  scope: JsonObject,
  /** Is told of each comparison before it is made. */
  onCompare?: (value: Slot, expected: Slot) => void,
): boolean {
  if (condition === undefined) return true;
  if (!isObject(condition)) {
    throw new BlueprintError(
      "A condition maps names to values, as in `answers.public: true`.",
    );
  }
  return Object.entries(condition).every(([name, expected]) => {
    if (name === "not") return !holds(expected, scope, onCompare);
    if (name !== "any" && name !== "all") {
      const value = lookUp(scope, name);
      onCompare?.(value, expected);
      return matches(value, expected);
    }
    if (!Array.isArray(expected)) {
      throw new BlueprintError(`${literal(name)} takes a list of conditions.`);
    }
    const results = expected.map((part) => holds(part, scope, onCompare));
    return name === "any" ? results.includes(true) : !results.includes(false);
  });
}

function matches(value: Slot, expected: Slot): boolean {
  if (typeof expected === "boolean") return isFilled(value) === expected;
  const wanted = Array.isArray(expected) ? expected : [expected];
  const given = Array.isArray(value) ? value : [value];
  return wanted.some((one) => given.some((other) => equal(one, other)));
}

function isFilled(value: Slot): boolean {
  return ![undefined, null, false, "", [], {}].some((no) => equal(no, value));
}
