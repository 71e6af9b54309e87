import type { Fault } from "./faults";
import { operate, type State } from "./operations";
import type { Answer, S3Request } from "./request";
import { S3Error } from "./s3-error";
import { toXml } from "./xml";

const USUAL_CODES: Record<number, string> = {
  301: "PermanentRedirect",
  400: "InvalidRequest",
  403: "AccessDenied",
  409: "OperationAborted",
  429: "SlowDown",
  501: "NotImplemented",
  503: "SlowDown",
};

/** The answer to a request, or nothing if its connection is to be reset. */
export function answer(
  state: State,
  request: S3Request,
  fault?: Fault,
): Answer | undefined {
  if (!fault) return honestAnswer(state, request);
  if (fault.afterWriting) honestAnswer(state, request);

  switch (fault.type) {
    case "reset":
      return undefined;
    case "garbage":
      return {
        status: fault.status ?? 200,
        headers: { "content-type": "text/html" },
        body: fault.body ?? "<html><body><h1>It works</h1></body></html>",
      };
    case "error": {
      const { status, retryAfter, message = "An injected fault." } = fault;
      const code = fault.code ?? USUAL_CODES[status] ?? "InternalError";
      const headers = { ...fault.headers };
      if (retryAfter !== undefined) headers["retry-after"] = String(retryAfter);
      return { ...refusal(new S3Error(status, code, message)), headers };
    }
  }
}

function honestAnswer(state: State, request: S3Request): Answer {
  try {
    return operate(state, request);
  } catch (error) {
    if (error instanceof S3Error) return refusal(error);
    throw error;
  }
}

function refusal({ status, code, message, extra }: S3Error): Answer {
  const body = toXml("Error", { Code: code, Message: message, ...extra });
  return { status, body };
}
