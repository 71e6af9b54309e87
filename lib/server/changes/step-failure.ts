import { diff } from "@/lib/patch/diff";
import { equal, isObject, keysOf, member, type Slot } from "@/lib/patch/json";
import { respell } from "@/lib/patch/merge";
import { toPointer, type Path } from "@/lib/patch/path";
import type { Step } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import { describeValue, locate } from "@/lib/schema/describe";
import type { Field } from "@/lib/schema/field";
import type { Failure } from "./schemas";

/** A step found live state other than it expected. */
export class StepFailure extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

/** Anything else is a fault of ours, after which the journal is resumed. */
export function toFailure(error: unknown): Failure {
  if (error instanceof StepFailure) return error.failure;
  if (!(error instanceof ProviderError)) throw error;
  return { code: "provider-failed", message: error.message };
}

export function changedMeanwhile(): StepFailure {
  return new StepFailure({
    code: "conflict",
    message:
      "Someone changed this at the provider while the change was running. Review it again to merge their edit.",
  });
}

/** Names each field that was read back differently from how it was written. */
export function storedDifferently(root: Field, step: Step, found: Slot) {
  const inSpec = (value: Slot) =>
    step.part === undefined ? value : { [step.part]: value };
  const written = inSpec(step.to);
  const read = respell(root.shape, inSpec(found), written);

  const errors = diff(root.shape, written, read).map((difference) => {
    const { path, sent, stored } = narrow(difference.before, difference.after);
    const { field, trail } = locate(root, difference);
    const name = [...trail, ...path].join(" › ") || root.label;
    const words = (value: Slot) =>
      describeValue(path.length > 0 ? undefined : field, value);
    return {
      pointer: toPointer([...difference.path, ...path]),
      message:
        stored === undefined
          ? `${name}: the provider accepted ${words(sent)} but did not store it.`
          : `${name}: the provider stored ${words(stored)} instead of ${words(sent)}.`,
    };
  });
  const message =
    errors[0]?.message ?? "The provider did not store what was written.";
  return new StepFailure({ code: "provider-failed", message, errors });
}

/** The smallest member that holds all that differs between two values. */
function narrow(
  sent: Slot,
  stored: Slot,
): { path: Path; sent: Slot; stored: Slot } {
  const differing =
    isObject(sent) && isObject(stored)
      ? keysOf(sent, stored).filter(
          (key) => !equal(member(sent, key), member(stored, key)),
        )
      : [];
  const [key] = differing;
  if (key === undefined || differing.length > 1)
    return { path: [], sent, stored };
  const inner = narrow(member(sent, key), member(stored, key));
  return { ...inner, path: [key, ...inner.path] };
}
