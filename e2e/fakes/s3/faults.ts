import { TrapsFor, type Repeats } from "../traps";
import type { Part } from "./options";
import type { S3Request } from "./request";

/** Which requests something applies to. A member left out matches any. */
export interface Match extends Repeats {
  method?: "GET" | "PUT" | "DELETE";
  bucket?: string;
  part?: Part;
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

export class Traps<Effect> extends TrapsFor<Match, S3Request, Effect> {
  protected applies(match: Match, request: S3Request) {
    return (["method", "bucket", "part"] as const).every((key) =>
      [undefined, request[key]].includes(match[key]),
    );
  }
}
