/** A name belongs to one deployment, until that is torn down or forgotten. */
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import { fieldProblem } from "../problem";
import { forgetSecrets } from "../secrets/vault";
import type { Access } from "../workspaces/access";
import { mayEditEmpty } from "./rights";
import {
  findDeployment,
  isTornDown,
  latestRun,
  type DeploymentRow,
} from "./rows";

/** Refuses a name that is taken. Gives the deployment that would have to go. */
export async function requireFree(
  access: Access,
  name: string,
  queries: Queries = db(),
) {
  const stored = await findDeployment(access, name, queries);
  if (!stored) return undefined;
  const last = await latestRun(stored, queries);
  if (isTornDown(last) && mayEditEmpty(access, stored, last)) return stored;
  const message = `A deployment named "${name}" exists. Reopen it, or choose another name.`;
  throw fieldProblem("already-exists", "/name", message);
}

export async function takeName(trx: Queries, access: Access, name: string) {
  const tornDown = await requireFree(access, name, trx);
  if (tornDown) await forget(trx, access, tornDown);
}

export async function forget(
  trx: Queries,
  access: Access,
  { id, name }: DeploymentRow,
) {
  await forgetSecrets(trx, id);
  await trx.deleteFrom("deployments").where("id", "=", id).execute();
  await audit(trx, access, { action: "deployment.forgotten", subject: name });
}
