export interface Cause {
  reason: string;
  message: string;
  /** Such as `spec.forProvider.hosts[2]`. */
  field?: string;
}

interface Details {
  name?: string;
  kind?: string;
  retryAfterSeconds?: number;
  causes?: Cause[];
}

const REASONS: Record<number, string> = {
  400: "BadRequest",
  401: "Unauthorized",
  403: "Forbidden",
  404: "NotFound",
  405: "MethodNotAllowed",
  409: "Conflict",
  410: "Expired",
  415: "UnsupportedMediaType",
  422: "Invalid",
  429: "TooManyRequests",
  500: "InternalError",
  503: "ServiceUnavailable",
  504: "Timeout",
};

/** An error that is answered as a Kubernetes Status. */
export class Refusal extends Error {
  constructor(
    readonly code: number,
    message: string,
    readonly details: Details = {},
    readonly reason = REASONS[code],
  ) {
    super(message);
  }

  get status() {
    const { code, reason, message, details } = this;
    const head = { kind: "Status", apiVersion: "v1", status: "Failure" };
    return { ...head, code, reason, message, details };
  }
}

export function invalid(kind: string, name: string, causes: Cause[]) {
  const list = causes.map(({ field, message }) => `${field}: ${message}`);
  const message = `${kind} "${name}" is invalid: ${list.join(", ")}`;
  return new Refusal(422, message, { name, kind, causes });
}

/** `field` starts within `spec.forProvider`. */
export function invalidValue(field: string, value: unknown, why: string) {
  return {
    reason: "FieldValueInvalid",
    message: `Invalid value: ${JSON.stringify(value)}: ${why}`,
    field: `spec.forProvider.${field}`,
  };
}
