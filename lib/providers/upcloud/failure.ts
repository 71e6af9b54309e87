import * as z from "zod";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Reply } from "../network/request";
import { retryAfter } from "../network/retry-after";
import { ProviderError, type Cause } from "../provider-error";
import type { Call, Method } from "./api";

/** Holds nothing of the request's headers, so that no credential is logged. */
export interface Exchange {
  method: Method;
  host: string;
  call: Call;
  reply: Reply;
}

interface Credentials {
  secrets: string[];
  usesToken: boolean;
}

/** An error in one of UpCloud's own two formats. */
export class UpcloudRefusal extends ProviderError {
  constructor(
    { reason, message, details }: ProviderError,
    readonly status: number,
    /** Such as `RESOURCE_NOT_FOUND`; empty if it gave none. */
    readonly code: string,
  ) {
    super(reason, message, details);
  }
}

/** Only UpCloud's own 404 counts: a proxy's says nothing about what exists. */
export function isMissing(error: unknown): boolean {
  return error instanceof UpcloudRefusal && error.status === 404;
}

const legacyError = z
  .object({
    error: z.object({ error_code: z.string(), error_message: z.string() }),
  })
  .transform(({ error }) => ({
    code: error.error_code,
    text: error.error_message,
    params: [],
  }));

const problem = z
  .object({
    type: z.string(),
    title: z.string(),
    invalid_params: z
      .array(z.object({ name: z.string(), reason: z.string() }))
      .catch([]),
  })
  .transform(({ type, title, invalid_params }) => ({
    code: /#(?:ERROR_)?(\w+)$/.exec(type)?.[1] ?? "",
    text: title,
    params: invalid_params,
  }));

function readError(body: string) {
  try {
    return z.union([problem, legacyError]).parse(JSON.parse(body));
  } catch {
    return undefined;
  }
}

/** Puts an error status into words that say what to do. */
export function explain(
  exchange: Exchange,
  credentials: Credentials,
): ProviderError {
  const { method, call, reply } = exchange;
  const { status } = reply;
  const said = readError(reply.body);
  const passing = status === 408 || status === 429 || status >= 500;
  if (!said && !passing && status !== 401) return unreadable(exchange);

  const quote = (text: string) => quotable(text, credentials.secrets);
  const params = (said?.params ?? []).map(({ name, reason }) => ({
    name: quote(name),
    message: asSentence(quote(reason)),
  }));
  const errors = params.flatMap(({ name, message }) => {
    const path = call.locate ? call.locate(pathOf(name)) : pathOf(name);
    return path ? [{ path, message }] : [];
  });

  const [cause, advice] = adviceFor(status, credentials);
  const message = [
    `Formwork could not ${call.purpose}.`,
    said && `UpCloud said: ${asSentence(quote(said.text))}`,
    ...params.slice(0, 3).map((p) => `${literal(p.name)}: ${p.message}`),
    advice,
  ];
  const wait = retryAfter(reply.headers["retry-after"]);
  const error = new ProviderError(cause, message.filter(Boolean).join(" "), {
    // A 503 may come from a proxy that had already passed the request on.
    unclear: method !== "GET" && status >= 500,
    ...(wait !== undefined && { retryAfter: wait }),
    ...(errors.length > 0 && { errors }),
  });
  return said ? new UpcloudRefusal(error, status, quote(said.code)) : error;
}

function adviceFor(
  status: number,
  { usesToken }: Credentials,
): [Cause, string] {
  switch (status) {
    case 401:
      return [
        "credentials",
        usesToken
          ? "The API token was not accepted. It may have expired, or be limited to other IP addresses. Create another in UpCloud's control panel, and give it to this connection."
          : "The user name or password was not accepted. Check both, and that the account may use the API from this server's address.",
      ];
    case 402:
      return [
        "refused",
        "The account is out of credit. Add funds in UpCloud's control panel, then try again.",
      ];
    case 403:
      return [
        "denied",
        "These credentials may not do this. Have the main account grant the permission, or connect as an account that has it.",
      ];
    case 404:
      return [
        "refused",
        "It may have been deleted or renamed, or be hidden from this account. Check in UpCloud's control panel, then review the change again.",
      ];
    case 429:
      return [
        "unavailable",
        "UpCloud is limiting requests. Wait a minute, then try again.",
      ];
  }
  return status === 408 || status >= 500
    ? ["unavailable", `UpCloud is failing (HTTP ${status}). Try again shortly.`]
    : ["refused", ""];
}

/** An answer that is not UpCloud's, or lacks what is needed at `where`. */
export function unreadable(
  { method, host, call, reply }: Exchange,
  where: string[] = [],
): ProviderError {
  const place = literal(where.join(".").slice(0, 100));
  const detail = where.length > 0 ? ` (${place} is missing or malformed)` : "";
  return new ProviderError(
    "host",
    `Formwork could not ${call.purpose}. ${literal(host)} answered with HTTP ${reply.status}, but not as UpCloud's API does${detail}. Check the connection's API address, and any proxy on the way.`,
    { unclear: method !== "GET" && reply.status < 300 },
  );
}

/** `shares.0.acl.2.target`, or the same with brackets. */
function pathOf(name: string): Path {
  return name
    .split(/[.[\]]/)
    .filter((key) => key !== "")
    .map((key) => (/^\d+$/.test(key) ? Number(key) : key));
}

/** Someone else's text, made fit to show: short, and with no secret in it. */
function quotable(text: string, secrets: string[]): string {
  return secrets
    .reduce((rest, secret) => rest.replaceAll(secret, "(hidden)"), text)
    .replace(/\s+/g, " ")
    .replaceAll("`", "'")
    .trim()
    .slice(0, 300);
}

function asSentence(text: string): string {
  return /[.!?]$/.test(text) ? text : `${text}.`;
}
