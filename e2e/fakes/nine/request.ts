import type http from "node:http";
import { text } from "node:stream/consumers";
import type { Slot } from "@/lib/patch/json";

export const TOKEN_PATH = "/auth/realms/pub/protocol/openid-connect/token";

const ROUTE =
  /^\/(?:api\/v1|apis\/([^/]+)\/v1alpha1)\/namespaces\/([^/]+)\/([^/]+)(?:\/([^/]+))?$/;

export interface NineRequest {
  method: string;
  path: string;
  query: Record<string, string>;
  headers: http.IncomingHttpHeaders;
  text: string;
  /** The text, if it is JSON. */
  body: Slot;
  group?: string;
  project?: string;
  /** Such as `buckets`, or `token` at the token endpoint. */
  plural?: string;
  name?: string;
}

export interface NineReply {
  status: number;
  headers?: Record<string, string>;
  /** Text is sent as it is, and anything else as JSON. */
  body: unknown;
}

export async function readRequest(
  incoming: http.IncomingMessage,
): Promise<NineRequest> {
  const { pathname, searchParams } = new URL(incoming.url ?? "", "http://nine");
  const [, group, project, plural, name] = ROUTE.exec(pathname) ?? [];
  const content = await text(incoming);
  return {
    method: incoming.method ?? "",
    path: pathname,
    query: Object.fromEntries(searchParams),
    headers: incoming.headers,
    text: content,
    body: parse(content),
    group,
    project,
    plural: pathname === TOKEN_PATH ? "token" : plural,
    name,
  };
}

function parse(content: string): Slot {
  try {
    return JSON.parse(content);
  } catch {
    return undefined;
  }
}
