import * as z from "zod";
import type { CorsRequest } from "@/forms/bucket/cors/request";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { getResourceRow } from "./resources";
import { targetOf } from "./target";

export const livePreflightSchema = z.object({
  allowed: z.boolean().describe("Whether a browser would go on."),
  status: z.int(),
  headers: z.record(z.string(), z.string()).describe("`access-control-*`."),
});

export type LivePreflight = z.infer<typeof livePreflightSchema>;

/** Tests what the provider holds now. The draft plays no part. */
export async function livePreflight(
  access: Access,
  name: string,
  request: CorsRequest,
): Promise<LivePreflight> {
  const { driver, id } = await targetOf(await getResourceRow(access, name));
  if (!driver.preflight) {
    const detail = `"${name}" has no server that answers preflight requests. Use /forms/bucket/simulate to test CORS rules without one.`;
    throw new Problem("invalid", detail);
  }
  const answer = await driver.preflight(id, request);
  return { allowed: satisfiesBrowser(answer, request), ...answer };
}

function satisfiesBrowser(
  { status, headers }: Omit<LivePreflight, "allowed">,
  request: CorsRequest,
): boolean {
  function lists(kind: string, value: string) {
    const listed = (headers[`access-control-allow-${kind}`] ?? "")
      .toLowerCase()
      .split(/\s*,\s*/);
    return listed.includes("*") || listed.includes(value.toLowerCase());
  }

  const origin = headers["access-control-allow-origin"];
  const { method } = request;
  return (
    status < 300 &&
    (origin === "*" || origin === request.origin) &&
    (["GET", "HEAD", "POST"].includes(method) || lists("methods", method)) &&
    request.headers.every((name) => lists("headers", name))
  );
}
