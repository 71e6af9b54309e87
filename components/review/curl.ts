import { shellWord } from "@/lib/formats/shell";
import type { JsonObject } from "@/lib/patch/json";

/** A here-document has no limit on size, and no line of JSON can end it. */
export function curlCommand(url: string, patch: JsonObject): string {
  return [
    `curl -X PATCH ${shellWord(url)} \\`,
    `  -H "Authorization: Bearer $FORMWORK_TOKEN" \\`,
    `  -H 'Content-Type: application/merge-patch+json' \\`,
    `  --data-binary @- <<'PATCH'`,
    JSON.stringify(patch, null, 2),
    "PATCH",
  ].join("\n");
}
