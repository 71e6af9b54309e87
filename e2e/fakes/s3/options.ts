export const PARTS = [
  "versioning",
  "cors",
  "lifecycle",
  "policy",
  "tags",
] as const;

export type Part = (typeof PARTS)[number];

/** With none of these, the server behaves as AWS does. */
export interface FakeS3Options {
  /** Requests signed for another region are refused. Default `us-east-1`. */
  region?: string;
  /** The secret of a key besides the usual one, for as long as it is valid. */
  secretOf?: (accessKeyId: string) => string | undefined;
  /** Makes the key a temporary one, which works only with this token. */
  sessionToken?: string;
  /** How far the server's clock is ahead, in milliseconds. */
  clockOffset?: number;
  /** The most buckets or objects in one page of a list. Default 1,000. */
  pageSize?: number;
  /** The key works, but may not list buckets. */
  deniesListing?: boolean;
  /** The key may not list objects, or may not read their tags. */
  deniesObjects?: "listings" | "tags";
  /** After a part is written, this many reads of it still show the old value. */
  staleReads?: number;
  /** A CRC32 checksum will not do in place of `Content-MD5`. */
  requiresContentMd5?: boolean;
  /** Answers `x-amz-checksum-*` headers with this status. */
  refusesChecksumHeaders?: 400 | 501;
  /** Parts that answer 501, as CORS does on MinIO. */
  notImplemented?: Part[];
  /**
   * Drops size filters and `NewerNoncurrentVersions` with a 200, sorts what it
   * stores, and answers with Ceph's misshapen lifecycle filters.
   */
  likeCeph?: boolean;
}
