import { diff, type Difference } from "@/lib/patch/diff";
import { equal, isObject, keysOf, member, type Slot } from "@/lib/patch/json";
import { respell } from "@/lib/patch/merge";
import { getAt, toPointer, type Path } from "@/lib/patch/path";
import type { Step } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import { describeValue, locate } from "@/lib/schema/describe";
import type { Field } from "@/lib/schema/field";
import { isOutage } from "../db/outage";
import { logFault } from "../log";
import { MAX_REPORTED, type FieldError } from "../problem";
import { pathIn, specWith } from "./place";
import type { Failure } from "./schemas";

/** A step found live state other than it expected. */
class StepFailure extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

/** A fault of ours ends the change too, or it would block its resource for good. */
export function toFailure(error: unknown): Failure {
  // The last commit may have been made. The run breaks off, and is resumed.
  if (isOutage(error)) throw error;
  if (error instanceof StepFailure) return error.failure;
  if (error instanceof ProviderError) {
    return { code: "provider-failed", message: error.message };
  }
  return { code: "internal", message: logFault(error, "A change failed") };
}

/** A step's failure, with pointers into the change's spec. */
export function failureOfStep(error: unknown, step: Step, spec: Slot): Failure {
  const failure = toFailure(error);
  const place = toPointer(pathIn(spec, step) ?? [step.part ?? ""]);
  if (error instanceof ProviderError && error.details.errors?.length) {
    const errors = error.details.errors.map(({ path, message }) => ({
      pointer: place + toPointer(path),
      message,
    }));
    return { ...failure, errors: errors.slice(0, MAX_REPORTED) };
  }
  if (!step.row || !failure.errors) return failure;

  // A row is compared alone, as the first of its list.
  const errors = failure.errors.map(({ pointer, message }) => ({
    pointer: pointer.replace(/^\/[^/]*\/0/, () => place),
    message,
  }));
  return { ...failure, errors };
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
    step.part === undefined ? value : specWith(step, value);
  const written = inSpec(step.to);
  const read = respell(root.shape, inSpec(found), written);

  const errors = diff(root.shape, written, read)
    .flatMap((difference) => describeLoss(root, difference))
    .slice(0, MAX_REPORTED);
  const message =
    errors[0]?.message ?? "The provider did not store what was written.";
  return new StepFailure({ code: "provider-failed", message, errors });
}

function describeLoss(root: Field, difference: Difference): FieldError[] {
  const { field, trail } = locate(root, difference);
  const { before, after } = difference;

  return lostPaths(before, after).map((path) => {
    const [sent, stored] = [getAt(before, path), getAt(after, path)];
    const name = [...trail, ...path.slice(-1)].join(" › ") || root.label;
    const words = (value: Slot) =>
      describeValue(path.length > 0 ? undefined : field, value);
    return {
      pointer: toPointer([...difference.path, ...path]),
      message:
        stored === undefined
          ? `${name}: the provider accepted ${words(sent)} but did not store it. Remove that setting, or use a server that supports it.`
          : `${name}: the provider stored ${words(stored)} instead of ${words(sent)}.`,
    };
  });
}

/**
 * The members of `sent` that are nowhere in `stored`, or else the whole of it.
 * What is left of a value may have moved, as a lone condition leaves its `And`.
 */
function lostPaths(sent: Slot, stored: Slot): Path[] {
  if (!isObject(sent) || !isObject(stored)) return [[]];
  const kept = leaves(stored);
  const lost = leaves(sent).filter(
    ({ path, value }) =>
      !kept.some(
        (leaf) => leaf.path.at(-1) === path.at(-1) && equal(leaf.value, value),
      ),
  );
  return lost.length > 0 ? lost.map(({ path }) => path) : [[]];
}

function leaves(value: Slot, path: Path = []): { path: Path; value: Slot }[] {
  if (!isObject(value)) return [{ path, value }];
  return keysOf(value).flatMap((key) =>
    leaves(member(value, key), [...path, key]),
  );
}
