/** The database could not be reached, or went away. A write may have been made. */
export class Outage extends Error {
  override readonly name = "Outage";
}

/** By name, because each of Next's bundles has its own copy of the class. */
export function isOutage(error: unknown): error is Outage {
  return error instanceof Error && error.name === "Outage";
}
