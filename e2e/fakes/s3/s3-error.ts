/** An error as S3 reports it. */
export class S3Error extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    /** Further elements of the error document. */
    readonly extra: Record<string, string> = {},
  ) {
    super(message);
  }
}

/** Refuses the request with a 400 if `faulty` holds. */
export function refuseIf(faulty: unknown, code: string, message: string) {
  if (faulty) throw new S3Error(400, code, message);
}

export function notImplemented(what: string): S3Error {
  return new S3Error(501, "NotImplemented", `${what} is not implemented.`);
}

export function repeats(values: unknown[]): boolean {
  return new Set(values).size < values.length;
}
