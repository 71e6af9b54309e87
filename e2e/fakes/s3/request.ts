import type { IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import { PARTS, type Part } from "./options";

export interface S3Request {
  method: string;
  url: URL;
  headers: Record<string, string | undefined>;
  body: Buffer;
  bucket?: string;
  key?: string;
  part?: Part;
}

export interface Answer {
  status: number;
  headers?: Record<string, string>;
  body?: string;
}

/** Takes the bucket from the path, or from a host named `BUCKET.s3.…`. */
export async function readRequest(
  incoming: IncomingMessage,
): Promise<S3Request> {
  const url = new URL(`http://${incoming.headers.host}${incoming.url}`);
  const hosted = /^(.+)\.s3\./.exec(url.hostname)?.[1];
  const segments = url.pathname.split("/").slice(1).map(decodeURIComponent);
  const headers = Object.entries(incoming.headers).map(([name, value]) => [
    name,
    String(value),
  ]);

  return {
    method: incoming.method ?? "GET",
    url,
    headers: Object.fromEntries(headers),
    body: await buffer(incoming),
    bucket: hosted ?? (segments.shift() || undefined),
    key: segments.join("/") || undefined,
    part: PARTS.find((part) =>
      url.searchParams.has(part === "tags" ? "tagging" : part),
    ),
  };
}
