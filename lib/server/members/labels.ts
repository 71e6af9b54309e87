import type { JsonObject } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Label } from "@/lib/schema/form";
import { db } from "../db/database";
import { formOf, type FormKey } from "../forms/form-of";
import { invalid } from "../problem";
import type { Access } from "../workspaces/access";
import { labelsOf } from "./rights";

const findIn = (
  labels: Label[],
  { key, value }: Pick<Label, "key" | "value">,
) => labels.find((label) => label.key === key && label.value === value);

/**
 * A label that a grant names decides who may edit, so only an owner may put it
 * on or take it off. `spec` is what a change would record, whatever its origin.
 */
export async function guardLabels(
  { role, workspaceId }: Access,
  resource: FormKey & { id: string },
  spec: JsonObject | undefined,
): Promise<void> {
  if (role === "owner" || !spec) return;
  const granted = await db()
    .selectFrom("grants")
    .select(["target as key", "value"])
    .distinct()
    .where("workspaceId", "=", workspaceId)
    .where("type", "=", "label")
    .execute();
  if (granted.length === 0) return;

  const recorded = await db()
    .selectFrom("resources")
    .select("labels")
    .where("id", "=", resource.id)
    .executeTakeFirst();
  const before = recorded ? labelsOf(recorded) : [];
  const after = (await formOf(resource)).labels(spec);
  const errors = granted.flatMap((label) => {
    const [was, is] = [findIn(before, label), findIn(after, label)];
    const found = was ?? is;
    if (!found || (was && is)) return [];
    // A row that has gone has no place of its own any more.
    const path =
      after.find(({ key }) => key === label.key)?.path ??
      found.path.slice(0, 1);
    const message = `The label ${literal(`${label.key}=${label.value}`)} decides who may edit, so only an owner may ${was ? "change or remove" : "add"} it. If that was done outside Formwork, revert the drift or ask an owner to accept it.`;
    return [{ pointer: toPointer(path), message }];
  });
  if (errors.length > 0) throw invalid(errors, "forbidden");
}
