import { requireNeed } from "../members/rights";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { getEditableDeployment } from "./deploy";
import { requireSay } from "./rights";
import { getDeploymentRow, latestRun } from "./rows";

/** What someone may do with a deployment, so that its page can say why not. */
export interface Standing {
  me: string;
  /** Whether they asked for its latest run. */
  requester: boolean;
  cannotEdit?: string;
  cannotDecide?: string;
}

async function refusalOf(check: () => Promise<unknown>) {
  try {
    await check();
    return undefined;
  } catch (error) {
    if (error instanceof Problem && error.code === "forbidden")
      return error.message;
    throw error;
  }
}

export async function standingOf(
  access: Access,
  name: string,
): Promise<Standing> {
  const run = await latestRun(await getDeploymentRow(access, name));
  return {
    me: access.user.email,
    requester: run?.actorId === access.user.id,
    cannotEdit: await refusalOf(async () => {
      await requireNeed(access, "editor");
      await getEditableDeployment(access, name);
    }),
    cannotDecide: run && (await refusalOf(() => requireSay(access, run))),
  };
}
