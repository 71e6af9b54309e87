import { TrapsFor, type Repeats } from "../traps";
import type { NineReply, NineRequest } from "./request";
import { Refusal, type Cause } from "./status";

/** Which requests something applies to. A member left out matches any. */
export interface Match extends Repeats {
  method?: "GET" | "POST" | "PATCH" | "DELETE";
  /** Such as `buckets`. Only `token` matches the token endpoint. */
  plural?: string;
  name?: string;
}

export type Fault = {
  /** Carries the request out first, so that only its answer goes wrong. */
  afterWriting?: boolean;
} & (
  | {
      type: "error";
      status: number;
      message?: string;
      causes?: Cause[];
      /** In seconds. */
      retryAfter?: number;
    }
  | { type: "reset" }
  | { type: "hang" }
  /** An answer that is not Nine's: by default, a web page with a 200. */
  | { type: "garbage"; status?: number; body?: string }
);

export function faultyReply(
  fault: Extract<Fault, { type: "error" | "garbage" }>,
): NineReply {
  if (fault.type === "garbage") {
    const { status = 200, body = "<html>Welcome</html>" } = fault;
    return { status, body, headers: { "content-type": "text/html" } };
  }
  const { status, message = "an injected fault", causes, retryAfter } = fault;
  const details = { causes, retryAfterSeconds: retryAfter };
  return {
    status,
    body: new Refusal(status, message, details).status,
    headers: retryAfter === undefined ? {} : { "retry-after": `${retryAfter}` },
  };
}

export class Traps<Effect> extends TrapsFor<Match, NineRequest, Effect> {
  protected applies(match: Match, request: NineRequest) {
    if (request.plural === "token" && !match.plural) return false;
    return (["method", "plural", "name"] as const).every((key) =>
      [undefined, request[key]].includes(match[key]),
    );
  }
}
