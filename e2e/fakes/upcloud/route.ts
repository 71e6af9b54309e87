import type { IncomingHttpHeaders } from "node:http";
import type * as z from "zod";

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

export interface UpcloudRequest {
  method: string;
  /** After `/1.3`, still encoded, without the query. */
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  /** Parsed JSON, the text if that is not JSON, or nothing. */
  body: unknown;
}

export interface Reply {
  status: number;
  headers?: Record<string, string>;
  /** Sent as JSON. */
  body?: unknown;
}

export interface Routed extends UpcloudRequest {
  /** The decoded segment that stands for `:name` in the route's pattern. */
  param(name: string): string;
  /** The name of the account that is signed in. */
  user: string;
}

export interface Route {
  method: Method;
  /** Such as `/file-storage/:id/shares`. The first route that fits wins. */
  pattern: string;
  handle(request: Routed): Reply;
}

export function route(
  method: Method,
  pattern: string,
  handle: Route["handle"],
): Route {
  return { method, pattern, handle };
}

export const ok = (body: unknown): Reply => ({ status: 200, body });
export const created = (body: unknown): Reply => ({ status: 201, body });
export const noContent = (): Reply => ({ status: 204 });

export interface InvalidParam {
  name: string;
  reason: string;
}

/** Thrown by a route. It is sent in the error format of the route's product. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly params: InvalidParam[] = [],
  ) {
    super(message);
  }
}

export function notFound() {
  const title = "The resource you requested does not exist.";
  return new Refusal(404, "RESOURCE_NOT_FOUND", title);
}

export function invalid(...params: InvalidParam[]) {
  return new Refusal(400, "INVALID_REQUEST", "Validation error.", params);
}

export function duplicate(name: string) {
  return new Refusal(409, "DUPLICATE_RESOURCE", "The resource exists.", [
    { name, reason: "Must be unique." },
  ]);
}

/** The value, or a 404. */
export function found<T>(value: T | undefined): T {
  if (value === undefined) throw notFound();
  return value;
}

/** The body, or a 400 that names each field at fault. */
export function bodyOf<T>(
  { body }: Pick<UpcloudRequest, "body">,
  schema: z.ZodType<T>,
): T {
  const result = schema.safeParse(body);
  if (result.success) return result.data;
  throw invalid(
    ...result.error.issues.map(({ path, message }) => ({
      name: path.join("."),
      reason: message,
    })),
  );
}

/** One page of a list: 10 items unless `limit` says otherwise. */
export function paged({ query }: UpcloudRequest, items: unknown[]): Reply {
  function count(name: string, usual: number, max: number) {
    const text = query.get(name) ?? String(usual);
    if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
    throw invalid({ name, reason: `Must be from 0 to ${max}.` });
  }
  const offset = count("offset", 0, Number.MAX_SAFE_INTEGER);
  return ok(items.slice(offset, offset + count("limit", 10, 100)));
}
