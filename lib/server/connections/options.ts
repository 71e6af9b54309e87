import * as z from "zod";
import { connectionFormFor } from "@/forms/connections";
import { retrying } from "../changes/retry";
import { notFound } from "../problem";
import type { Access } from "../workspaces/access";
import { connect } from "./client";
import { getConnection } from "./connections";
import { openSettings } from "./settings";

export const optionSchema = z.object({
  value: z.string(),
  label: z.string().optional(),
  hint: z.string().optional(),
});

/** One of the lists that a provider offers to pickers, such as its zones. */
export async function listOptions(
  access: Access,
  { name, list }: { name: string; list: string },
  query: Record<string, string>,
) {
  const connection = await getConnection(access, name);
  const { lists = [] } = connectionFormFor(connection.provider);
  if (!lists.includes(list)) throw notFound("list", list);

  const names = { workspace: access.workspace.name, connection: name };
  const client = connect(names, openSettings(connection));
  const items = await retrying(async () => client.options?.(list, query));
  return { items: items ?? [], next: null };
}
