import type { Part } from "./options";
import type { S3Request } from "./request";

/** Which requests something applies to. A member left out matches any. */
export interface Match {
  method?: "GET" | "PUT" | "DELETE";
  bucket?: string;
  part?: Part;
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
      /** S3's name for it. Common statuses have a default. */
      code?: string;
      message?: string;
      /** In seconds. */
      retryAfter?: number;
      headers?: Record<string, string>;
    }
  | { type: "reset" }
  /** An answer that is not S3's: by default, a web page with a 200. */
  | { type: "garbage"; status?: number; body?: string }
);

/** Things that wait for their requests to arrive. */
export class Traps<Effect> {
  private waiting: { match: Match; seen: number; effect: Effect }[] = [];

  add(match: Match, effect: Effect) {
    this.waiting.push({ match, seen: 0, effect });
  }

  clear() {
    this.waiting = [];
  }

  sprungBy(request: S3Request): Effect[] {
    return this.waiting.flatMap((trap) => {
      const { skip = 0, times = 1 } = trap.match;
      const matches = (["method", "bucket", "part"] as const).every((key) =>
        [undefined, request[key]].includes(trap.match[key]),
      );
      if (!matches) return [];
      trap.seen++;
      return trap.seen > skip && trap.seen <= skip + times ? [trap.effect] : [];
    });
  }
}
