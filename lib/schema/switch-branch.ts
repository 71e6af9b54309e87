import { isObject, member, objectFrom, type Slot } from "@/lib/patch/json";
import { toDraft, toSpec } from "./draft";
import { valueAt, type Address, type Operation } from "./edits";
import { initialValue, type Context, type FieldOf } from "./field";

/**
 * Chooses a branch of the verbatim variant at `at`, or none. The branch keeps
 * what it held before, and takes the members that all branches share.
 */
export function switchBranch(
  field: FieldOf<"variant">,
  draft: Slot,
  at: Address,
  name: string,
  context: Context,
): Operation[] {
  const branch = field.branches[name]?.field;
  const choice = [...at, "choice"];
  if (!branch) return [{ op: "set", at: choice }];

  const address = [...at, "branches", name];
  const held = toSpec(branch, valueAt(draft, address), context);
  let value = held === undefined ? initialValue(branch) : held;
  const left = toSpec(field, valueAt(draft, at), context);
  if (isObject(value) && isObject(left)) {
    const shared = field.common?.map(
      (key) => [key, member(left, key)] as const,
    );
    value = objectFrom(new Map([...Object.entries(value), ...(shared ?? [])]));
  }
  return [
    { op: "set", at: address, value: toDraft(branch, value, context) },
    { op: "set", at: choice, value: name },
  ];
}
