/** An object in a bucket, or one version of it. Times are in milliseconds. */
export interface StoredObject {
  key: string;
  version?: string;
  size: number;
  written: number;
  /** For an old version: since when, and how many old versions are newer. */
  replaced?: { time: number; newer: number };
  /** Absent until they have been read. */
  tags?: Record<string, string>;
}

export interface Listing {
  prefix: string;
  /** Whether to list old versions as well as current objects. */
  oldVersions: boolean;
}

/** A change deletes an object, or deletes it sooner than before. */
export interface Verdict {
  time: number;
  /** That time has passed already. */
  due: boolean;
  /** If not, this is the worst case, and the object's tags would settle it. */
  certain: boolean;
}

/** How to find the stored objects that a change makes due for deletion. */
export interface Survey {
  /** No two overlap. */
  listings: Listing[];
  /** Whether a current object that is deleted stays as an old version. */
  recoverable: boolean;
  judge(object: StoredObject, now: number): Verdict | undefined;
}
