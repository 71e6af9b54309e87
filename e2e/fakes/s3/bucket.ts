import type { Configuration } from "./documents";
import type { StoredObject } from "./listings";
import type { Part } from "./options";

export class Bucket {
  configuration: Configuration = {};
  objects = new Map<string, StoredObject>();
  /** The `x-amz-transition-default-minimum-object-size` of its lifecycle. */
  transitionMinimum = "all_storage_classes_128K";

  private stale = new Map<Part, { reads: number; shown: Configuration }>();

  /** Replaces the given parts. One that is `undefined` is removed. */
  set(parts: Configuration) {
    const entries = Object.entries({ ...this.configuration, ...parts });
    this.configuration = structuredClone(
      Object.fromEntries(entries.filter(([, value]) => value !== undefined)),
    );
  }

  /** Keeps showing a part as it is now for this many reads. */
  lag(part: Part, reads: number) {
    this.stale.set(part, { reads, shown: this.configuration });
  }

  read(part: Part): Configuration {
    const stale = this.stale.get(part);
    return stale && stale.reads-- > 0 ? stale.shown : this.configuration;
  }
}
