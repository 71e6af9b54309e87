/** `page` if it is a path here, or else "/". `//host` and `/\host` are not. */
export function localPath(page: unknown): string {
  const local = typeof page === "string" && /^\/\w[^\s\\]{0,999}$/.test(page);
  return local ? page : "/";
}
