import type { ProblemBody } from "@/lib/server/problem";

/** A refusal by the API, or a failure to reach it, which has status 0. */
export class ApiError extends Error {
  constructor(readonly problem: ProblemBody) {
    super(problem.detail);
  }
}

export function problemOf(error: unknown): ProblemBody {
  if (error instanceof ApiError) return error.problem;
  return {
    type: "about:blank",
    code: "unreachable",
    status: 0,
    title: "Formwork cannot be reached",
    detail:
      "Formwork cannot be reached. Check your connection, then try again.",
  };
}

/** Calls a path under /api/v1. `T` is the route's declared response. A blob goes as its bytes. */
export async function api<T = undefined>(
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE",
  path: string,
  body?: unknown,
  headers: Record<string, string> = {},
): Promise<T> {
  const response = await fetch(`/api/v1${path}`, {
    method,
    ...(body instanceof Blob
      ? { body, headers }
      : {
          body: JSON.stringify(body),
          headers: { ...headers, "Content-Type": "application/json" },
        }),
  });
  const text = await response.text();
  const answer = text === "" ? undefined : JSON.parse(text);
  if (response.ok) return answer;
  throw answer?.code ? new ApiError(answer) : new Error(response.statusText);
}

/** Every item of a paged list. */
export async function allItems<T>(path: string): Promise<T[]> {
  const items: T[] = [];
  for (let query = ""; ;) {
    const page = await api<{ items: T[]; next: string | null }>(
      "GET",
      path + query,
    );
    items.push(...page.items);
    if (page.next === null) return items;
    query = `${path.includes("?") ? "&" : "?"}cursor=${encodeURIComponent(page.next)}`;
  }
}
