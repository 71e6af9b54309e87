import { BlueprintError } from "@/lib/blueprints/blueprint-error";
import { substitute } from "@/lib/blueprints/substitute";
import { valuesOf, type Unfolded } from "@/lib/blueprints/unfold";
import { objectFrom } from "@/lib/patch/json";
import { audit } from "../audit/record";
import { inWorkspace } from "../events/publish";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { getEditableDeployment } from "./deploy";
import { explained } from "./explain";
import { referencesUsedBy, writeFile } from "./files";
import { namesHeldBy } from "./holdings";
import {
  getDeploymentRow,
  lastSuccess,
  type DeploymentRow,
  type RunRow,
} from "./rows";
import type { Results } from "./schemas";
import { openAll, referencesIn, withSecretsIn } from "./secrets";
import { readTasks } from "./tasks";

type Shown = Omit<Results, "revealable">;

/** What each component of a run worked out, while it still has its resources. */
async function partsOf({ id }: DeploymentRow, run: RunRow | undefined) {
  const tasks = run ? await readTasks(run.id) : [];
  const all = tasks.flatMap(({ component, unfolded }) =>
    component && unfolded ? { component, ...unfolded } : [],
  );
  const held = await namesHeldBy(id);
  const standing = all.filter(({ resources }) =>
    resources.every((name) => held.includes(name)),
  );
  const outputs = standing.flatMap(({ component, outputs }) =>
    outputs.flatMap(({ label, ...output }) =>
      label === undefined ? [] : { ...output, component, label },
    ),
  );
  const files = standing.flatMap(({ files }) =>
    files.map((file) => ({ file, uses: referencesUsedBy(file) })),
  );
  const mentioned = [
    ...referencesIn(outputs.map(({ value }) => value)),
    ...files.flatMap(({ uses }) => uses),
  ];
  return {
    outputs,
    files,
    nextSteps: run && standing.length === all.length ? stepsOf(run, all) : [],
    secrets: await openAll(id, mentioned),
  };
}

type Parts = Awaited<ReturnType<typeof partsOf>>;

function stepsOf(
  { request }: RunRow,
  done: (Unfolded & { component: string })[],
) {
  const outputs = objectFrom(done.map((one) => [one.component, valuesOf(one)]));
  return request.blueprint.nextSteps.flatMap((step) => {
    try {
      const text = substitute(step, { ...request.scope, outputs });
      return typeof text === "string" ? text : [];
    } catch (error) {
      return explained(error);
    }
  });
}

/** With the values of the `opened` references alone. */
function shown(
  { secrets, nextSteps, ...parts }: Parts,
  opened: string[],
): Shown {
  const texts = new Map([...secrets].filter(([key]) => opened.includes(key)));
  // A reference in a command stands between single quotes.
  const quoted = new Map(
    [...texts].map(([key, text]) => [key, text.replaceAll("'", `'\\''`)]),
  );
  const anySecret = (found: string[]) => found.some((one) => secrets.has(one));

  const outputs = parts.outputs.map(({ value, ...output }) => ({
    ...output,
    value: withSecretsIn(value, output.as === "command" ? quoted : texts),
    secret: anySecret(referencesIn(value)),
  }));
  const files = parts.files.map(({ file, uses }) => ({
    ...writeFile(file, texts),
    secret: anySecret(uses),
  }));
  return { outputs, files, nextSteps };
}

function unseen({ revealed }: DeploymentRow, { secrets }: Parts) {
  const seen: string[] = JSON.parse(revealed);
  return [...secrets.keys()].filter((one) => !seen.includes(one));
}

const isAuthor = ({ user }: Access, run: RunRow | undefined) =>
  run?.plan.authors.includes(user.email) ?? false;

export async function resultsOf(
  access: Access,
  deployment: DeploymentRow,
): Promise<Results> {
  const run = await lastSuccess(deployment);
  const parts = await partsOf(deployment, run);
  const revealable =
    isAuthor(access, run) && unseen(deployment, parts).length > 0;
  return { ...shown(parts, []), revealable };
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

  const parts = await partsOf(deployment, run);
  const references = unseen(deployment, parts);
  const results = opened(parts, references);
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
  return { ...results, revealable: false };
}

/** A template's own error could quote the secret that it stumbled over. */
function opened(parts: Parts, references: string[]): Shown {
  try {
    return shown(parts, references);
  } catch (error) {
    if (!(error instanceof BlueprintError)) throw error;
    const detail =
      "A file of this blueprint cannot be written with its secrets in it. Correct its template, and deploy again.";
    throw new Problem("invalid", detail);
  }
}
