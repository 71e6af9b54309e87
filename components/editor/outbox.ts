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

  /** What earlier visits left behind, oldest first. */
  leftovers(): (Unsent & { discard(): void })[] {
    try {
      return Object.keys(localStorage)
        .filter((key) => key.startsWith(this.prefix) && key !== this.key)
        .sort()
        .map((key) => ({
          ...JSON.parse(localStorage.getItem(key) ?? ""),
          discard: () => localStorage.removeItem(key),
        }));
    } catch {
      return [];
    }
  }
}
