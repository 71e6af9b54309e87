import type { Edit } from "@/lib/schema/edits";

export interface Unsent {
  draft: string;
  edits: Edit[];
}

/** Edits that the server has not confirmed, kept where a reload cannot lose them. */
export class Outbox {
  private readonly prefix: string;
  private readonly key: string;

  constructor(owner: string) {
    this.prefix = `formwork:outbox:${owner}:`;
    this.key = `${this.prefix}${Date.now()}-${Math.random()}`;
  }

  /** False if the browser has no room, or no storage. */
  keep(unsent: Unsent): boolean {
    try {
      if (unsent.edits.length === 0) localStorage.removeItem(this.key);
      else localStorage.setItem(this.key, JSON.stringify(unsent));
      return true;
    } catch {
      return false;
    }
  }

  /** The keys of what other visits have kept, oldest first. */
  leftovers(): string[] {
    try {
      return Object.keys(localStorage)
        .filter((key) => key.startsWith(this.prefix) && key !== this.key)
        .sort();
    } catch {
      return [];
    }
  }

  /** Its tab may still be open, so it is read late and removed only if unchanged. */
  async forward(key: string, send: (unsent: Unsent) => Promise<unknown>) {
    const text = localStorage.getItem(key);
    if (text === null) return;
    await send(JSON.parse(text));
    if (localStorage.getItem(key) === text) localStorage.removeItem(key);
  }
}
