import { outputsFor, unfold, type Unfolded } from "@/lib/blueprints/unfold";
import { Problem } from "../problem";
import { resourceById } from "../resources/resources";
import type { Access } from "../workspaces/access";
import { asProblem, explained } from "./explain";
import { writeFile, writeMasked } from "./files";
import { holdingsOf } from "./holdings";
import { knowledgeOf } from "./knowledge";
import { preflight } from "./preflight";
import { propose, proposeRelease } from "./proposal";
import { approvalsFor, rehearse, type Rehearsal } from "./rehearsal";
import { fingerprintOf } from "./review";
import type { DeploymentRow, RunRequest } from "./rows";
import type { PlannedResource, RunPlan } from "./schemas";

type Rehearsed = PlannedResource & Rehearsal;

/** Rehearses every resource through the write path. Hold its secrets meanwhile. */
export async function planRun(
  access: Access,
  deployment: DeploymentRow,
  request: RunRequest,
  authors: string[],
): Promise<RunPlan> {
  const { wanted, files, masked } = await rehearseWanted(
    access,
    deployment,
    request,
  ).catch(asProblem);
  const all = [...wanted, ...(await rehearseRest(access, deployment, wanted))];
  const resources = all.map(({ resource, ...planned }) => planned);
  const checks = await preflight(access, resources);
  return {
    components: request.blueprint.components.map(
      ({ name, title, version, requires }) => ({
        name,
        title,
        version,
        requires: Object.keys(requires),
      }),
    ),
    resources,
    files,
    preflight: checks,
    ready: checks.every(({ ok }) => ok),
    destructive: resources.some(
      ({ action, plan }) => action === "delete" || plan?.destructive,
    ),
    authors,
    approvalsNeeded: await approvalsFor(access, all),
    fingerprint: fingerprintOf(resources, masked),
  };
}

async function rehearseWanted(
  access: Access,
  deployment: DeploymentRow,
  { blueprint, scope }: RunRequest,
) {
  const wanted: Rehearsed[] = [];
  const done = new Map<string, Unfolded>();

  for (const component of blueprint.components) {
    const known = { ...scope, outputs: outputsFor(component, done) };
    const unfolded = await unfold(component, known, async (given) => {
      const { name, kind, spec, connection = deployment.connection } = given;
      if (wanted.some((other) => other.name === name)) {
        const detail = `Two of this deployment's resources would be named "${name}". Choose another name for one.`;
        throw new Problem("invalid", detail);
      }
      const rehearsal = await rehearse("create", () =>
        propose(access, deployment, { ...given, connection }),
      );
      const identity = { component: component.name, name, kind, connection };
      wanted.push({ ...identity, spec, ...rehearsal });

      const { resource, problems } = rehearsal;
      return knowledgeOf(deployment.id, component, given, resource).catch(
        (error) => {
          if (problems.length === 0) problems.push(...explained(error));
          return knowledgeOf(deployment.id, component, given, undefined);
        },
      );
    });
    done.set(component.name, unfolded);
  }

  const files = [...done.values()].flatMap(({ files }) => files);
  return {
    wanted,
    files: files.map((file) => writeFile(file)),
    masked: files.map(writeMasked),
  };
}

/** What the deployment holds and no longer wants, dependants first. */
async function rehearseRest(
  access: Access,
  deployment: DeploymentRow,
  wanted: Rehearsed[],
) {
  const rest: Rehearsed[] = [];
  for (const held of (await holdingsOf(deployment.id)).toReversed()) {
    if (wanted.some(({ name }) => name === held.resource.name)) continue;
    const row = await resourceById(held.resource.id);
    const rehearsal = await rehearse(
      held.holding.created ? "delete" : "update",
      () => proposeRelease(access, deployment, row, held.holding),
    );
    const { name, kind, connection } = row;
    rest.push({ component: null, name, kind, connection, ...rehearsal });
  }
  return rest;
}
