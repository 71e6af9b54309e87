/** Whether an `If-Match` header, if there is one, admits this version. */
export function matchesTag(header: string | undefined, version: number) {
  const tags = header
    ?.split(",")
    .map((tag) => tag.trim().replace(/^(W\/)?"|"$/g, ""));
  return !tags || tags.includes("*") || tags.includes(String(version));
}
