import { createHash } from "node:crypto";
import { stableText, type JsonObject } from "@/lib/patch/json";

const MAX_ENTRIES = 100;
/** In characters. A hundred of the longest results would take a gigabyte. */
const MAX_KEPT = 250_000;

/** The order of a context's keys makes no difference. */
export function cacheKey(content: string, context: JsonObject): string {
  return createHash("sha256")
    .update(stableText([content, context]))
    .digest("hex");
}

/** Rendered texts. The one that was used longest ago makes room. */
export class RenderCache {
  private readonly texts = new Map<string, string>();

  get(key: string): string | undefined {
    const text = this.texts.get(key);
    if (text !== undefined) this.set(key, text);
    return text;
  }

  set(key: string, text: string): void {
    if (text.length > MAX_KEPT) return;
    this.texts.delete(key);
    this.texts.set(key, text);
    const [oldest = ""] = this.texts.keys();
    if (this.texts.size > MAX_ENTRIES) this.texts.delete(oldest);
  }
}
