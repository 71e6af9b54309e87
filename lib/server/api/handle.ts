import { ProviderError } from "@/lib/providers/provider-error";
import { checkOrigin } from "../auth/authenticate";
import { isOutage } from "../db/outage";
import { logFault } from "../log";
import { Problem } from "../problem";
import type { Route } from "./route";
import { routes } from "./routes";
import { daemonRoutes } from "./routes/daemon";

export const API_ROOT = "/api/v1";

/** Serves the HTTP API, for the network and for server actions alike. */
export const handleApi = (request: Request) => serve(request, routes, API_ROOT);

export const handleDaemon = (request: Request) =>
  serve(request, daemonRoutes, "");

async function serve(request: Request, table: Route[], root: string) {
  const response = await dispatch(request, table, root).catch((error) => {
    const { body, headers } = toProblem(error);
    return Response.json(body, {
      status: body.status,
      headers: { ...headers, "Content-Type": "application/problem+json" },
    });
  });
  if (!response.headers.has("Cache-Control"))
    response.headers.set("Cache-Control", "no-store");
  return response;
}

async function dispatch(request: Request, table: Route[], root: string) {
  const path = new URL(request.url).pathname.slice(root.length);
  const method = request.method === "HEAD" ? "GET" : request.method;
  const segments = splitPath(path);
  const candidates = table.flatMap((route) => {
    const params = match(route, segments);
    return params ? [{ route, params }] : [];
  });

  const found = candidates.find(({ route }) => route.method === method);
  if (found) {
    if (method !== "GET") checkOrigin(request.headers);
    return found.route.serve(request, found.params);
  }
  if (candidates.length === 0) {
    const detail = `There is no such route. See ${API_ROOT}/openapi.json.`;
    throw new Problem("not-found", detail);
  }
  const Allow = candidates.map(({ route }) => route.method).join(", ");
  throw new Problem("method-not-allowed", `Use ${Allow}.`, {}, { Allow });
}

function splitPath(path: string): string[] {
  try {
    return path.split("/").map(decodeURIComponent);
  } catch {
    throw new Problem("bad-request", "The path has a malformed % escape.");
  }
}

function match({ path }: Route, segments: string[]) {
  const pattern = path.split("/");
  if (pattern.length !== segments.length) return undefined;
  const params: Record<string, string> = {};
  for (const [index, part] of pattern.entries()) {
    const segment = segments[index] ?? "";
    // No name has a control character, and SQLite would cut one at a NUL.
    if (part.startsWith("{") && /^\P{Cc}+$/u.test(segment)) {
      params[part.slice(1, -1)] = segment;
    } else if (part !== segment) {
      return undefined;
    }
  }
  return params;
}

/** Any error as one that may be shown. Ours are logged rather than described. */
export function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof ProviderError) {
    return new Problem("provider-failed", error.message, {
      cause: error.reason,
    });
  }
  if (isOutage(error)) {
    const detail = "Formwork cannot reach its database. Try again shortly.";
    return new Problem("unavailable", detail, {}, { "Retry-After": "5" });
  }
  return new Problem("internal", logFault(error, "A request failed"));
}
