import { TrapsFor, type Repeats } from "../traps";
import type { InvalidParam, Method, UpcloudRequest } from "./route";

/** Which requests something applies to. A member left out matches any. */
export interface Match extends Repeats {
  method?: Method;
  /** Tried on the path after `/1.3`. A string must be all of it. */
  path?: string | RegExp;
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

export class Traps<Effect> extends TrapsFor<Match, UpcloudRequest, Effect> {
  protected applies(match: Match, request: UpcloudRequest) {
    const { method, path } = match;
    if (method !== undefined && method !== request.method) return false;
    if (path instanceof RegExp) return path.test(request.path);
    return path === undefined || path === request.path;
  }
}
