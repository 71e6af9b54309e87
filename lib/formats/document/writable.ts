import { nestsDeeperThan, type JsonObject } from "@/lib/patch/json";
import { toPointer, type Path } from "@/lib/patch/path";
import { MAX_DEPTH } from "@/lib/schema/json-text";
import { excerpt, FileError } from "../file-error";
import { findPart } from "../find-part";
import { checkDepth } from "../tree";

/** Throws a `FileError` that names the first value which a file cannot hold. */
export function checkWritable(value: JsonObject, hasNull: boolean): void {
  if (nestsDeeperThan(MAX_DEPTH, value)) checkDepth(Infinity);
  const place = (path: Path) => excerpt(toPointer(path));

  const infinite = findPart(
    value,
    (part) => typeof part === "number" && !Number.isFinite(part),
  );
  if (infinite) {
    throw new FileError(`${place(infinite)} is too large, or is no number.`);
  }
  const empty = hasNull ? undefined : findPart(value, (part) => part === null);
  if (empty) {
    throw new FileError(
      `TOML has no null, so ${place(empty)} cannot be written. Remove it, or give it a value.`,
    );
  }
}
