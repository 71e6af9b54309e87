import { headers } from "next/headers";
import { notFound, redirect } from "next/navigation";
import { cache } from "react";
import { identify } from "@/lib/server/auth/authenticate";
import { pageQuery } from "@/lib/server/db/paging";
import { Problem } from "@/lib/server/problem";
import { enterWorkspace } from "@/lib/server/workspaces/access";

export const requireUser = cache(async () => {
  const request = await headers();
  const user = await identify(request);
  if (user) return user;
  const next = request.get("x-page") ?? "/";
  redirect(
    next === "/" ? "/sign-in" : `/sign-in?${new URLSearchParams({ next })}`,
  );
});

/** Every page calls this itself: a layout's check does not guard its pages. */
export const requireMember = cache(async (workspace: string) =>
  orNotFound(enterWorkspace(await requireUser(), workspace)),
);

export async function orNotFound<T>(lookup: Promise<T>): Promise<T> {
  try {
    return await lookup;
  } catch (error) {
    if (error instanceof Problem && error.code === "not-found") notFound();
    throw error;
  }
}

/** The page of a list that a URL asks for, or else the first. */
export function pageFrom({ cursor }: { cursor?: unknown }, limit = 50) {
  return pageQuery.safeParse({ cursor, limit }).data ?? { limit };
}
