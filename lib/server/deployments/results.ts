import { substitute } from "@/lib/blueprints/substitute";
import { valuesOf } from "@/lib/blueprints/unfold";
import { objectFrom } from "@/lib/patch/json";
import { audit } from "../audit/record";
import { inWorkspace } from "../events/publish";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { getEditableDeployment } from "./deploy";
import { explained } from "./explain";
import { writeFile } from "./files";
import {
  getDeploymentRow,
  lastSuccess,
  type DeploymentRow,
  type RunRow,
} from "./rows";
import type { Results } from "./schemas";
import { openAll, referencesIn, withSecrets } from "./secrets";
import { readTasks } from "./tasks";

type Shown = Omit<Results, "revealable">;

async function shownBy(
  run: RunRow | undefined,
  secrets = new Map<string, string>(),
): Promise<Shown> {
  const tasks = run ? await readTasks(run.id) : [];
  const done = tasks.flatMap(({ component, unfolded }) =>
    component && unfolded ? { component, ...unfolded } : [],
  );
  // A reference in a command stands between single quotes.
  const quoted = new Map(
    [...secrets].map(([key, text]) => [key, text.replaceAll("'", `'\\''`)]),
  );

  const outputs = done.flatMap(({ component, outputs }) =>
    outputs.flatMap(({ label, value, ...output }) => {
      if (label === undefined) return [];
      const secret = referencesIn(value).length > 0;
      const texts = output.as === "command" ? quoted : secrets;
      const shown =
        typeof value === "string" ? withSecrets(value, texts) : value;
      return { ...output, component, label, value: shown, secret };
    }),
  );
  const files = done
    .flatMap(({ files }) => files)
    .map((file) => {
      const masked = writeFile(file);
      const secret = referencesIn(masked.text).length > 0;
      const opened = secret && secrets.size > 0;
      return { ...(opened ? writeFile(file, secrets) : masked), secret };
    });
  const values = objectFrom(done.map((one) => [one.component, valuesOf(one)]));
  const scope = { ...run?.request.scope, outputs: values };
  const nextSteps = (run?.request.blueprint.nextSteps ?? []).flatMap((step) => {
    try {
      const text = substitute(step, scope);
      return typeof text === "string" ? text : [];
    } catch (error) {
      return explained(error);
    }
  });
  return { outputs, files, nextSteps };
}

function unseen({ revealed }: DeploymentRow, { outputs, files }: Shown) {
  const seen: string[] = JSON.parse(revealed);
  return referencesIn({ outputs, files }).filter((one) => !seen.includes(one));
}

const isAuthor = ({ user }: Access, run: RunRow | undefined) =>
  run?.plan.authors.includes(user.email) ?? false;

export async function resultsOf(
  access: Access,
  deployment: DeploymentRow,
): Promise<Results> {
  const run = await lastSuccess(deployment);
  const shown = await shownBy(run);
  const revealable =
    isAuthor(access, run) && unseen(deployment, shown).length > 0;
  return { ...shown, revealable };
}

/** Each secret is shown once, to one of those who deployed it. */
export async function revealResults(
  access: Access,
  name: string,
): Promise<Results> {
  const deployment = await getEditableDeployment(access, name);
  const run = await lastSuccess(deployment);
  if (!isAuthor(access, run)) {
    const detail =
      "Only those who made its last successful run may see its secrets.";
    throw new Problem("forbidden", detail);
  }

  const references = unseen(deployment, await shownBy(run));
  const shown = await shownBy(run, await openAll(deployment.id, references));
  await inWorkspace(access.workspaceId, async (trx) => {
    const { id, revealed } = await getDeploymentRow(access, name, trx);
    if (references.length === 0 || revealed !== deployment.revealed) {
      throw new Problem(
        "conflict",
        "It has no secret that was not shown already.",
      );
    }
    await trx
      .updateTable("deployments")
      .set({
        revealed: JSON.stringify([...JSON.parse(revealed), ...references]),
      })
      .where("id", "=", id)
      .execute();
    await audit(trx, access, { action: "deployment.revealed", subject: name });
  });
  return { ...shown, revealable: false };
}
