import * as z from "zod";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Reply } from "../network/request";
import { retryAfter } from "../network/retry-after";
import { ProviderError, type Cause } from "../provider-error";
import { quotable, readAnswer } from "./answers";
import type { ObjectType } from "./objects";

/** What was asked of Nine, as far as messages need it. */
export interface Attempt {
  method: "GET" | "POST" | "PATCH" | "DELETE";
  url: URL;
  type: ObjectType;
  name?: string;
  project: string;
  /** Values that must not be repeated, even if Nine echoes them. */
  secrets: string[];
}

const text = z.string().catch("");

const statusSchema = z.object({
  kind: z.literal("Status"),
  reason: text,
  message: text,
  details: z
    .object({
      name: text,
      kind: text,
      retryAfterSeconds: z.number().optional().catch(undefined),
      causes: z
        .array(z.object({ reason: text, message: text, field: text }))
        .catch([]),
    })
    .catch({ name: "", kind: "", causes: [] }),
});

type Status = z.infer<typeof statusSchema>;
type FieldError = { path: Path; message: string };

const VERBS = {
  GET: "read",
  POST: "create",
  PATCH: "change",
  DELETE: "delete",
};

/** Whether the object is missing, rather than the route or the project. */
export function isAbsence({ name }: Attempt, reply: Reply): boolean {
  if (reply.status !== 404) return false;
  const details = readAnswer(reply, statusSchema)?.details;
  return details?.name === name && details?.kind !== "namespaces";
}

export function notNine({ url, method }: Attempt, { status }: Reply) {
  return new ProviderError(
    "host",
    `${literal(url.host)} answered (HTTP ${status}), but not as Nine's API does. Check the connection's API address.`,
    { unclear: method !== "GET" && status < 300 },
  );
}

/** Puts an error status into words that say what to do. */
export function explain(attempt: Attempt, reply: Reply): ProviderError {
  const status = readAnswer(reply, statusSchema);
  const errors = status ? fieldErrors(status, attempt) : [];
  const diagnosis = diagnose(attempt, reply.status, status, errors);
  if (!diagnosis) return notNine(attempt, reply);

  const seconds = status?.details.retryAfterSeconds;
  const placed = errors.filter(({ path }) => path.length > 0);
  return new ProviderError(...diagnosis, {
    // After a time-out or a proxy's error, the write may still have been made.
    unclear: attempt.method !== "GET" && reply.status >= 500,
    retryAfter:
      retryAfter(reply.headers["retry-after"]) ?? (seconds && seconds * 1000),
    ...(placed.length > 0 && { errors: placed }),
  });
}

function diagnose(
  attempt: Attempt,
  code: number,
  status: Status | undefined,
  errors: FieldError[],
): [Cause, string] | undefined {
  const { method, type, name } = attempt;
  const project = literal(attempt.project);
  const subject = name ? `the ${type.noun} ${literal(name)}` : `${type.noun}s`;
  const action = `${VERBS[method]} ${subject}`;
  const said = quotable(status?.message ?? "", attempt.secrets);
  const quoted = said && ` Nine said: ${said}`;

  if (code === 401) {
    const message = `Nine does not accept this connection's credentials. They may have expired or been revoked: enter those of a current API service account.`;
    return ["credentials", message];
  }
  if (code === 402) {
    const message = `Nine asks for payment before it will ${action}. Check the organisation's billing with Nine, then try again.`;
    return ["refused", message];
  }
  if (code === 429) {
    const message = `Nine is limiting this account's requests. Wait a minute, then try again.`;
    return ["unavailable", message];
  }
  if (code >= 500) {
    const message = `Nine could not ${action} just now (HTTP ${code}). Try again shortly.${quoted}`;
    return ["unavailable", message];
  }
  if (!status) return undefined;

  if (errors.length > 0) {
    const reasons = errors.slice(0, 3).map(({ path, message }) => {
      return path.length > 0
        ? `${literal(path.join("."))}: ${message}`
        : message;
    });
    return ["refused", `Nine refused to ${action}. ${reasons.join(" ")}`];
  }
  // Kubernetes also answers 403 when a check on the content refuses it.
  if (code === 403 && !status.message.includes("admission webhook")) {
    const role = method === "GET" ? "a role" : `the role ${literal("admin")}`;
    const message = `These credentials may not ${action} in the project ${project}. Check the project's name, and that the service account has ${role} there.`;
    return ["denied", message];
  }
  if (code === 404 && status.details.kind === "namespaces") {
    const message = `Nine has no project ${project}. Correct it in the connection's settings.`;
    return ["refused", message];
  }
  if (code === 404 && status.details.name) {
    const message = `Nine no longer has ${subject} in the project ${project}. Create it again, or stop managing it.`;
    return ["refused", message];
  }
  if (code === 404) {
    const message = `${literal(attempt.url.host)} does not offer ${type.noun}s. Check the connection's API address.`;
    return ["host", message];
  }
  if (status.reason === "AlreadyExists") {
    const message = `Nine already has ${subject}. Adopt it, or choose another name.`;
    return ["refused", message];
  }
  if (code === 409) return ["stale", changedMeanwhile(subject)];
  if (code === 410) {
    const message = `Nine's list of ${subject} kept expiring while it was read. Try again shortly.`;
    return ["unavailable", message];
  }
  return ["refused", `Nine refused to ${action} (HTTP ${code}).${quoted}`];
}

export function changedMeanwhile(subject: string): string {
  return `Someone else changed ${subject} at Nine at the same moment. Try again to merge their edit.`;
}

function fieldErrors(status: Status, { secrets }: Attempt): FieldError[] {
  const unknown = [...status.message.matchAll(/unknown field "([^"]+)"/g)];
  if (unknown.length > 0) {
    return unknown.map(([, field = ""]) => ({
      path: pathOf(field),
      message: "Nine has no such setting. Check its spelling, or remove it.",
    }));
  }

  return status.details.causes.map(({ reason, message, field }) => {
    if (reason === "LocationRestricted") {
      return { path: ["location"], message: locationAdvice(message) };
    }
    const path = pathOf(field);
    const words = sentence(quotable(withoutValue(message), secrets));
    const place = path.length === 0 && field ? `${literal(field)}: ` : "";
    return { path, message: place + words };
  });
}

function locationAdvice(locations: string): string {
  const open = quotable(locations).split(" ").filter(Boolean).map(literal);
  const advice =
    open.length > 0 ? `Choose ${open.join(" or ")}.` : "Ask Nine which does.";
  return `This location takes no new resources. ${advice}`;
}

/** Kubernetes repeats the value that it refuses, which may hold a secret. */
function withoutValue(message: string): string {
  return message.replace(
    /^(\w+ value): (?:"(?:[^"\\]|\\.)*"|[\w.*[\] -]*\{.*\}|\[.*\])/s,
    "$1",
  );
}

function sentence(words: string): string {
  return /[.!?]$/.test(words) ? words : `${words || "It is not valid"}.`;
}

/** `spec.forProvider.hosts[2]` is `["hosts", 2]`. Other fields have no path. */
function pathOf(field: string): Path {
  const [, within = ""] = /^spec\.forProvider\.(.+)/.exec(field) ?? [];
  return [...within.matchAll(/\[(\d+)\]|\[([^\]]*)\]|([^.[]+)/g)].map(
    ([, index, key, name = ""]) => (index ? Number(index) : (key ?? name)),
  );
}
