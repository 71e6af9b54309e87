import type { Path } from "@/lib/patch/path";

export type Cause =
  /** The key is unknown, the secret is wrong or the token has expired. */
  | "credentials"
  /** The clocks of this host and the provider are too far apart. */
  | "clock"
  /** The host is unknown, unreachable, or not this kind of service. */
  | "host"
  /** Formwork may not connect to that address. */
  | "forbidden-address"
  /** The credentials work, but may not do this. */
  | "denied"
  /** The provider understood the request, and will not do it. */
  | "refused"
  /** A guarded write found that someone else had written first. */
  | "stale"
  /** Busy or failing for now; the same call may work later. */
  | "unavailable";

interface Details {
  /** The request may have taken effect although it failed. */
  unclear?: boolean;
  /** Earlier requests of the same step took effect, so there is some to undo. */
  partial?: boolean;
  /** How long the provider asked us to wait, in milliseconds. */
  retryAfter?: number;
  /** What it said about single fields. Paths lead into the step's `to`. */
  errors?: { path: Path; message: string }[];
}

/** A failure at a back end. The message says what to do, and holds no secret. */
export class ProviderError extends Error {
  override readonly name = "ProviderError";

  constructor(
    readonly reason: Cause,
    message: string,
    readonly details: Details = {},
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
