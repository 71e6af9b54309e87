import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { toPointer, type Path } from "@/lib/patch/path";
import { isError, type Issue } from "@/lib/schema/issue";

const KINDS = {
  "bad-request": [400, "The request is malformed"],
  unauthenticated: [401, "Sign in first"],
  forbidden: [403, "Not allowed"],
  "not-found": [404, "Not found"],
  "method-not-allowed": [405, "Method not allowed"],
  "already-exists": [409, "It already exists"],
  "in-use": [409, "It is in use"],
  "last-owner": [409, "A workspace needs an owner"],
  conflict: [409, "It conflicts with live state"],
  "plan-changed": [409, "The plan has changed"],
  "confirmation-required": [409, "This needs confirmation"],
  stale: [412, "The resource has changed"],
  "too-large": [413, "The request is too large"],
  "unsupported-media-type": [415, "Unsupported content type"],
  invalid: [422, "The input is not valid"],
  "rate-limited": [429, "Too many attempts"],
  internal: [500, "Something went wrong in Formwork"],
  "provider-failed": [502, "The provider failed"],
  busy: [503, "The resource is busy"],
  unavailable: [503, "The database is unavailable"],
} as const;

export type ProblemCode = keyof typeof KINDS;

export const fieldErrorSchema = z.object({
  pointer: z.string(),
  message: z.string(),
});

export type FieldError = z.infer<typeof fieldErrorSchema>;

export const problemSchema = z.looseObject({
  type: z.string(),
  code: z.string().describe("Stable; branch on this."),
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  errors: z.array(fieldErrorSchema).optional(),
});

export type ProblemBody = z.infer<typeof problemSchema>;

/** A failure that the caller can understand: an RFC 9457 problem. */
export class Problem extends Error {
  constructor(
    readonly code: ProblemCode,
    detail: string,
    readonly extensions: JsonObject = {},
    readonly headers: Record<string, string> = {},
  ) {
    super(detail);
  }

  get body(): ProblemBody {
    const { code, message: detail, extensions } = this;
    const [status, title] = KINDS[code];
    const type = `urn:formwork:problem:${code}`;
    return { type, code, title, status, detail, ...extensions };
  }
}

export function notFound(what: string, name: string): Problem {
  return new Problem("not-found", `There is no ${what} named "${name}".`);
}

/** A problem with one field, which a form shows on that field. */
export function fieldProblem(
  code: ProblemCode,
  pointer: string,
  message: string,
): Problem {
  return new Problem(code, message, { errors: [{ pointer, message }] });
}

export const MAX_REPORTED = 200;

export function invalid(
  errors: FieldError[],
  code: ProblemCode = "invalid",
): Problem {
  const [first] = errors;
  const where = first?.pointer ? `${first.pointer}: ` : "";
  const more = errors.length > 1 ? ` (and ${errors.length - 1} more)` : "";
  return new Problem(code, `${where}${first?.message}${more}`, {
    errors: errors.slice(0, MAX_REPORTED),
  });
}

/** Throws if any issue is an error. `within` is where the value was given. */
export function refuseErrors(
  issues: Pick<Issue, "path" | "message" | "severity">[],
  { within = [], code }: { within?: Path; code?: ProblemCode } = {},
): void {
  const errors = issues.filter(isError).map(({ path, message }) => ({
    pointer: toPointer([...within, ...path]),
    message,
  }));
  if (errors.length > 0) throw invalid(errors, code);
}
