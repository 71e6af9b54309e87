/** Who may do what with a deployment follows from its resources. */
import { EVERY_KIND } from "@/forms/account/grant";
import { mayEdit, requireEdit } from "../members/rights";
import { Problem } from "../problem";
import { findResourceRow } from "../resources/resources";
import type { Access } from "../workspaces/access";
import { holdingsOf } from "./holdings";
import { latestRun, type DeploymentRow, type RunRow } from "./rows";

const unborn = (name: string, kind: string) => ({
  id: "",
  name,
  kind,
  labels: "[]",
});

/** Without resources there is nothing to hold a grant on, but there are answers. */
export function mayEditEmpty(
  access: Access,
  { name, creatorId }: DeploymentRow,
  last: RunRow | undefined,
): boolean {
  return (
    [creatorId, last?.actorId].includes(access.user.id) ||
    mayEdit(access, unborn(name, EVERY_KIND))
  );
}

/** To change a deployment is to change all that it holds. */
export async function requireEditable(access: Access, row: DeploymentRow) {
  const held = await holdingsOf(row.id);
  for (const { resource } of held) requireEdit(access, resource);
  if (held.length > 0 || mayEditEmpty(access, row, await latestRun(row)))
    return;
  const detail = `You may view "${row.name}", but not edit it. It has no resources, so only whoever began it or last ran it may, and those who may edit everything.`;
  throw new Problem("forbidden", detail);
}

/** As for a single change, it takes the right to edit what it is about. */
export async function requireSay(
  access: Access,
  { plan }: Pick<RunRow, "plan">,
) {
  for (const { name, kind } of plan.resources) {
    const resource = await findResourceRow(access, name);
    requireEdit(access, resource ?? unborn(name, kind));
  }
}
