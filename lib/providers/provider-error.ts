import type { Cause, ErrorDetails } from "@/public/formwork-provider";

export type { Cause };

/** A failure at a back end. The message says what to do, and holds no secret. */
export class ProviderError extends Error {
  override readonly name = "ProviderError";

  constructor(
    readonly reason: Cause,
    message: string,
    readonly details: ErrorDetails = {},
  ) {
    super(message);
  }
}

/** The same failure, of a step whose earlier requests took effect. */
export function asPartial(error: unknown): unknown {
  if (!(error instanceof ProviderError)) return error;
  const details = { ...error.details, partial: true };
  return new ProviderError(error.reason, error.message, details);
}
