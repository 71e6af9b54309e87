import { authenticate } from "../auth/authenticate";
import { draftPatch } from "../drafts/drafts";
import { Problem, type ProblemBody } from "../problem";
import { settings } from "../settings";
import { enterWorkspace } from "../workspaces/access";
import { API_ROOT, handleApi, toProblem } from "./handle";
import { draftPositionParameter } from "./submission";

export interface FormSubmission {
  workspace: string;
  name: string;
  /** A draft up to one of its edits, a revision to restore, or what to do with drift. */
  source: { draft: string } | { restore: number } | { drift: string };
  /** The query parameters of the API's PATCH. */
  options: Record<string, string>;
}

/** A refusal is a value, because a server action hides what it throws. */
export type Answer<T> =
  (T & { problem?: undefined }) | { problem: ProblemBody };

/**
 * Turns a form's submission into a merge patch, and hands that to the API's
 * own handler as the same user.
 */
export async function submitFromForm<Body>(
  incoming: Headers,
  submission: FormSubmission,
): Promise<Answer<{ body: Body; base?: string }>> {
  try {
    const { path, method, patch, query, base } = await toCall(
      incoming,
      submission,
    );
    const headers = new Headers({
      "Content-Type": "application/merge-patch+json",
      // The page follows the change's steps, rather than waiting for its end.
      Prefer: "wait=0",
    });
    for (const name of ["cookie", "origin", "host"]) {
      headers.set(name, incoming.get(name) ?? "");
    }
    const search = new URLSearchParams({ ...submission.options, ...query });
    const url = `${settings().origin}${API_ROOT}${path}?${search}`;
    const response = await handleApi(
      new Request(url, { method, headers, body: JSON.stringify(patch) }),
    );
    const body = await response.json();
    return response.ok ? { body, base } : { problem: body };
  } catch (error) {
    return { problem: toProblem(error).body };
  }
}

async function toCall(
  headers: Headers,
  { workspace, name, source }: FormSubmission,
) {
  const path = ["", "workspaces", workspace, "resources", name]
    .map(encodeURIComponent)
    .join("/");
  if ("restore" in source) {
    return {
      method: "POST",
      path: `${path}/revisions/${Number(source.restore)}/restore`,
    };
  }

  if ("drift" in source) {
    const base = source.drift === "revert" ? "live" : undefined;
    return {
      method: "POST",
      path: `${path}/drift/${base ? "revert" : "accept"}`,
      base,
    };
  }

  const access = await enterWorkspace(await authenticate(headers), workspace);
  const position = draftPositionParameter.safeParse(source.draft).data;
  if (!position) throw new Problem("not-found", "There is no such draft.");
  const { patch, base } = await draftPatch(access, name, position);
  const query = { base: String(base), draft: source.draft };
  return { method: "PATCH", path, patch, query, base: query.base };
}
