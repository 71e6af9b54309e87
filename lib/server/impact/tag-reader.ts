import type { Contents } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import type { StoredObject } from "@/lib/schema/survey";
import { retrying } from "../changes/retry";

/** Each object's tags take a call of their own. */
const MAX_READS = 200;
const AT_ONCE = 8;

/** Reads objects' tags until its allowance is used up, or a read fails. */
export class TagReader {
  failure: string | undefined;
  private left = MAX_READS;

  constructor(
    private readonly contents: Contents,
    private readonly id: string,
  ) {}

  /** Sets `tags` on as many of the objects as it can. */
  async fill(objects: StoredObject[]): Promise<void> {
    const waiting = objects.slice(0, this.left);
    this.left -= waiting.length;
    const queue = waiting.values();
    await Promise.all(Array.from({ length: AT_ONCE }, () => this.work(queue)));
  }

  private async work(queue: Iterable<StoredObject>) {
    for (const object of queue) {
      if (this.failure !== undefined) return;
      try {
        object.tags = await retrying(() => this.contents.tags(this.id, object));
      } catch (error) {
        if (!(error instanceof ProviderError)) throw error;
        this.failure = error.message;
      }
    }
  }
}
