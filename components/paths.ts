/** Where a workspace's pages are. */
export const pagePath = (workspace: string, ...rest: string[]) =>
  ["/w", workspace, ...rest].join("/");

/** Where a workspace's routes are, under /api/v1. */
export const apiPath = (workspace: string, ...rest: string[]) =>
  ["/workspaces", workspace, ...rest].join("/");
