import { listEntries, type Log } from "@/lib/server/audit/list";
import { ACTION_GROUPS, auditQuery } from "@/lib/server/audit/schemas";

/** What a page shows of a log, given its URL's query. */
export async function viewOf(
  log: Log,
  search: Record<string, string | string[] | undefined>,
) {
  const given = Object.fromEntries(
    Object.keys(auditQuery.shape)
      .map((key) => [key, String(search[key] ?? "").trim()] as const)
      .filter(([, value]) => value !== ""),
  );
  const { cursor, limit, ...filter } = given;
  const { data, error } = auditQuery.safeParse(given);
  const [issue] = error?.issues ?? [];
  const result = data
    ? await listEntries(log, data)
    : {
        fault: `The filter "${String(issue?.path[0])}" is not valid. ${issue?.message}`,
      };
  return { filter, groups: ACTION_GROUPS, result };
}
