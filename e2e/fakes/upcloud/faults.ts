import type { InvalidParam, Method, UpcloudRequest } from "./route";

/** Which requests something applies to. A member left out matches any. */
export interface Match {
  method?: Method;
  /** Tried on the path after `/1.3`. A string must be all of it. */
  path?: string | RegExp;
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
      code?: string;
      message?: string;
      params?: InvalidParam[];
      /** In seconds. */
      retryAfter?: number;
    }
  | { type: "reset" }
  /** Never answers. */
  | { type: "hang" }
  /** An answer that is not UpCloud's: by default, a web page with a 200. */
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

  sprungBy(request: UpcloudRequest): Effect[] {
    return this.waiting.flatMap((trap) => {
      if (!applies(trap.match, request)) return [];
      const { skip = 0, times = 1 } = trap.match;
      trap.seen++;
      return trap.seen > skip && trap.seen <= skip + times ? [trap.effect] : [];
    });
  }
}

function applies({ method, path }: Match, request: UpcloudRequest): boolean {
  if (method !== undefined && method !== request.method) return false;
  if (path instanceof RegExp) return path.test(request.path);
  return path === undefined || path === request.path;
}
