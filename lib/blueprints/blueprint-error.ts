import type { Path } from "@/lib/patch/path";

/** Something wrong in a blueprint's document, and where. */
export interface Fault {
  path: Path;
  message: string;
}

/** A fault of a blueprint, or of a choice made in it. */
export class BlueprintError extends Error {
  override readonly name = "BlueprintError";

  constructor(
    message: string,
    /** Where in its document, if that is known. */
    readonly path: Path = [],
  ) {
    super(message);
  }
}
