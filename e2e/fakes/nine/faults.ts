import type { NineReply, NineRequest } from "./request";
import { Refusal, type Cause } from "./status";

/** Which requests something applies to. A member left out matches any. */
export interface Match {
  method?: "GET" | "POST" | "PATCH" | "DELETE";
  /** Such as `buckets`. Only `token` matches the token endpoint. */
  plural?: string;
  name?: string;
  /** Lets this many matching requests pass first. */
  skip?: number;
  /** How many it applies to. Default 1; `Infinity` for all. */
  times?: number;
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

/** Things that wait for their requests to arrive. */
export class Traps<Effect> {
  private waiting: { match: Match; seen: number; effect: Effect }[] = [];

  add(match: Match, effect: Effect) {
    this.waiting.push({ match, seen: 0, effect });
  }

  clear() {
    this.waiting = [];
  }

  sprungBy(request: NineRequest): Effect[] {
    return this.waiting.flatMap((trap) => {
      const { skip = 0, times = 1, plural } = trap.match;
      const matches = (["method", "plural", "name"] as const).every((key) =>
        [undefined, request[key]].includes(trap.match[key]),
      );
      if (!matches || (request.plural === "token" && !plural)) return [];
      trap.seen++;
      return trap.seen > skip && trap.seen <= skip + times ? [trap.effect] : [];
    });
  }
}
