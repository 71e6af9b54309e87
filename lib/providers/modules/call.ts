/** One call of a module's function, whose every ending is a value or a `ProviderError`. */
import { nestsDeeperThan, type JsonObject, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { MAX_DEPTH } from "@/lib/schema/json-text";
import type { ErrorDetails } from "@/public/formwork-provider";
import { guardedRequest } from "../network/request";
import { ProviderError } from "../provider-error";
import { FAILURE, requestSchema, type Expected } from "./answers";
import { lineIn, type WorkingModule } from "./load";
import { secretsOf } from "./manifest";
import { Redaction } from "./redaction";
import type { Outcome } from "./thread";

const DEFAULT_TIMEOUT = 60_000;
const MAX_ANSWER_LENGTH = 10_000_000;

/** A module with one connection's settings. */
export interface Link {
  module: WorkingModule;
  settings: JsonObject;
  allowPrivate: boolean;
  /** Logs an error, and says where users can have it looked up. */
  report(stack: string): string;
}

export interface Invocation<T> {
  path: (string | number)[];
  args?: Slot[];
  expected: Expected<T>;
  /** Absent for a call that only reads. */
  writes?: "reversibly" | "irreversibly";
  /** Those in `args`. */
  secrets?: string[];
}

export async function callModule<T>(
  link: Link,
  invocation: Invocation<T>,
): Promise<T> {
  const { module, settings, allowPrivate } = link;
  const { path, args = [], expected, writes, secrets = [] } = invocation;
  const { timeout = DEFAULT_TIMEOUT } = module.manifest;
  const redaction = new Redaction();
  const own = secretsOf(module.manifest.settings).map((key) => settings[key]);
  for (const secret of [...own, ...secrets]) {
    if (typeof secret === "string") redaction.add(secret);
  }

  let hasWritten = false;
  async function serve(json: string | undefined) {
    try {
      const { url, ...request } = requestSchema.parse(JSON.parse(json ?? ""));
      redaction.addHeaders(request.headers);
      const outgoing = { ...request, url: new URL(url) };
      const reply = await guardedRequest(outgoing, { allowPrivate });
      const reads = ["GET", "HEAD"].includes(request.method);
      hasWritten ||= !reads && reply.status < 300;
      return { reply };
    } catch (error) {
      const { reason, message, details } =
        error instanceof ProviderError ? error : malformedRequest(module);
      return { failure: { cause: reason, message, details } };
    }
  }

  const call = { path, args, settings, timeout, serve };
  const outcome = await module.thread.call(call);
  if (outcome.type === "returned") {
    const answer = parse(outcome.json, expected, redaction);
    if (answer.success) return answer.data;
  }
  const failure =
    outcome.type === "failed" && parse(outcome.json, FAILURE, redaction).data;
  if (!failure) throw misbehaviour(link, invocation, outcome, redaction);

  // For an irreversible step, `partial` would say that its fate is unknown.
  const partial = hasWritten && writes === "reversibly";
  const details = { partial, ...failure.details };
  throw new ProviderError(failure.cause, failure.message, details);
}

function parse<T>(
  json: string | undefined,
  { schema, verbatim }: Expected<T>,
  redaction: Redaction,
) {
  const usable = json !== undefined && json.length <= MAX_ANSWER_LENGTH;
  const value: unknown = usable ? JSON.parse(json) : undefined;
  if (!usable || nestsDeeperThan(MAX_DEPTH, value)) {
    return schema.safeParse(undefined);
  }
  if (verbatim) return schema.safeParse(value);
  // A secret such as "host" must not spoil the word that a schema asks for.
  const hide = (key: string, part: unknown) =>
    typeof part === "string" && key !== "cause" && key !== "phase"
      ? redaction.hide(part)
      : part;
  return schema.safeParse(JSON.parse(json, hide));
}

function malformedRequest({ manifest }: WorkingModule): ProviderError {
  const message = `The provider module ${literal(manifest.name)} made a request that cannot be sent. It needs an \`http\` or \`https\` URL, and takes only a \`method\`, \`headers\` and a \`body\`, all as valid text. Check the connection's settings.`;
  return new ProviderError("refused", message);
}

/** An error's own message may quote anything, so only the log has it. */
function misbehaviour(
  { module, report }: Link,
  { path, expected, writes }: Invocation<unknown>,
  outcome: Outcome,
  redaction: Redaction,
): ProviderError {
  const subject = `The provider module ${literal(module.manifest.name)}`;
  const unclear = writes !== undefined;
  if (outcome.type === "interrupted") {
    const message = `${subject} was restarted during this call. Try again.`;
    return new ProviderError("unavailable", message, { unclear });
  }

  const method = literal(path.join("."));
  const deed = {
    returned: `did not return ${expected.words} from ${method}`,
    failed: `did not throw ${FAILURE.words} from ${method}`,
    threw: `threw an unexpected error in ${method}`,
    crashed: `crashed during ${method}`,
    hung: `did not finish ${method} in time, and was stopped`,
    changed: "has changed on disk, and needs Formwork to be restarted",
  }[outcome.type];
  const stack = "stack" in outcome ? outcome.stack : "";
  module.lapse = { message: `It ${deed}.`, line: lineIn(stack, module.file) };

  // A crash may come from another connection's call, whose secrets are unknown.
  const logged =
    outcome.type === "crashed" ? framesOf(stack) : redaction.hide(stack);
  const advice = stack ? report(logged) : "Tell an administrator.";
  const cutOff = outcome.type === "hung" || outcome.type === "crashed";
  const details: ErrorDetails = cutOff ? { unclear } : { partial: unclear };
  return new ProviderError("refused", `${subject} ${deed}. ${advice}`, details);
}

function framesOf(stack: string): string {
  return (stack.match(/^\w*Error\b|^ {4}at .*/gm) ?? []).join("\n");
}
