import { toXml } from "./xml";

export interface Version {
  size: number;
  lastModified: Date;
  tags?: Record<string, string>;
  deleteMarker?: boolean;
}

export interface StoredObject extends Version {
  key: string;
  /** Its old versions, newest first. */
  older?: Version[];
}

/** The names after the query's token, as far as the page goes. */
function page(names: string[], query: URLSearchParams, size: number) {
  const token = query.get("continuation-token");
  const after = token
    ? Buffer.from(token, "base64").toString()
    : (query.get("start-after") ?? "");
  const rest = names.filter((name) => name > after).sort();
  const last = rest.length > size ? rest[size - 1] : undefined;
  return {
    names: rest.slice(0, size),
    next: last && Buffer.from(last).toString("base64"),
  };
}

export function listBuckets(
  buckets: string[],
  query: URLSearchParams,
  pageSize: number,
  region: string,
): string {
  // AWS pages, and names regions, only for a client that asks for pages.
  const limit = Number(query.get("max-buckets"));
  const size = limit ? Math.min(limit, pageSize) : Infinity;
  const { names, next } = page(buckets, query, size);
  const BucketRegion = limit ? region : undefined;

  return toXml("ListAllMyBucketsResult", {
    Owner: { ID: "owner" },
    Buckets: { Bucket: names.map((Name) => ({ Name, BucketRegion })) },
    ContinuationToken: next,
  });
}

export function listObjects(
  bucket: string,
  objects: Map<string, StoredObject>,
  query: URLSearchParams,
  pageSize: number,
): string {
  const prefix = query.get("prefix") ?? "";
  const delimiter = query.get("delimiter");
  const size = Math.min(Number(query.get("max-keys") ?? 1000), pageSize);

  const folders = new Set<string>();
  const keys: string[] = [];
  for (const { key, deleteMarker } of objects.values()) {
    if (deleteMarker || !key.startsWith(prefix)) continue;
    const end = delimiter ? key.indexOf(delimiter, prefix.length) : -1;
    if (end < 0) keys.push(key);
    else folders.add(key.slice(0, end) + delimiter);
  }
  const { names, next } = page([...keys, ...folders], query, size);

  return toXml("ListBucketResult", {
    Name: bucket,
    Prefix: prefix,
    KeyCount: names.length,
    MaxKeys: size,
    IsTruncated: next !== undefined,
    NextContinuationToken: next,
    Contents: names
      .filter((name) => !folders.has(name))
      .flatMap((name) => objects.get(name) ?? [])
      .map((object) => ({
        Key: object.key,
        Size: object.size,
        LastModified: object.lastModified.toISOString(),
        StorageClass: "STANDARD",
      })),
    CommonPrefixes: names
      .filter((name) => folders.has(name))
      .map((Prefix) => ({ Prefix })),
  });
}
