import { isPending } from "@/lib/blueprints/scope";
import { outputsFor, unfold, type Unfolded } from "@/lib/blueprints/unfold";
import { stableText, type JsonObject } from "@/lib/patch/json";
import { fromPointer, getAt } from "@/lib/patch/path";
import { REFERENCES } from "@/lib/schema/secrets";
import { getRule } from "../approvals/rules";
import { sha256 } from "../db/values";
import { Problem } from "../problem";
import { resourceById } from "../resources/resources";
import type { Access } from "../workspaces/access";
import { explained } from "./explain";
import { writeFile } from "./files";
import { holdingsOf } from "./holdings";
import { knowledgeOf } from "./knowledge";
import { preflight } from "./preflight";
import { propose, proposeRelease, type Proposal } from "./proposal";
import type { DeploymentRow, RunRequest } from "./rows";
import type { PlannedResource, RunPlan } from "./schemas";

type Rehearsal = Pick<PlannedResource, "action" | "plan" | "problems"> &
  Pick<Proposal, "resource">;

/** Rehearses every resource through the write path, and changes nothing. */
export async function planRun(
  access: Access,
  deployment: DeploymentRow,
  { blueprint, scope }: RunRequest,
  authors: string[],
): Promise<RunPlan> {
  const resources: PlannedResource[] = [];
  const done = new Map<string, Unfolded>();

  for (const component of blueprint.components) {
    const known = { ...scope, outputs: outputsFor(component, done) };
    const unfolded = await unfold(component, known, async (given) => {
      const { name, kind, connection = deployment.connection } = given;
      if (resources.some((other) => other.name === name)) {
        const detail = `Two of this deployment's resources would be named "${name}". Choose another name for one.`;
        throw new Problem("invalid", detail);
      }
      const wanted = { ...given, connection };
      const { resource, ...rehearsal } = await rehearse(
        "create",
        given.spec,
        () => propose(access, deployment, wanted),
      );
      const identity = { component: component.name, name, kind, connection };
      resources.push({ ...identity, ...rehearsal });
      return knowledgeOf(deployment.id, component, wanted, resource);
    });
    done.set(component.name, unfolded);
  }

  for (const held of (await holdingsOf(deployment.id)).toReversed()) {
    if (resources.some(({ name }) => name === held.resource.name)) continue;
    const row = await resourceById(held.resource.id);
    const { resource, ...rehearsal } = await rehearse("delete", {}, () =>
      proposeRelease(access, deployment, row, held.holding),
    );
    const { name, kind, connection } = row;
    resources.push({ component: null, name, kind, connection, ...rehearsal });
  }

  const wantedFiles = [...done.values()].flatMap(({ files }) => files);
  const files = wantedFiles.map((file) => writeFile(file));
  const checks = await preflight(access, resources);
  return {
    components: blueprint.components.map(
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
    destructive: resources.some(({ plan }) => plan?.destructive),
    authors,
    approvalsNeeded: await approvalsFor(access, resources),
    fingerprint: fingerprintOf(resources, files),
  };
}

/** A fault of one resource is part of the plan, so that the rest still shows. */
async function rehearse(
  action: Proposal["action"],
  spec: JsonObject,
  make: () => Promise<Proposal>,
): Promise<Rehearsal> {
  let proposal: Proposal | undefined;
  const result = (plan: Rehearsal["plan"], problems: string[] = []) => ({
    action: proposal?.action ?? action,
    resource: proposal?.resource,
    plan,
    problems,
  });
  try {
    proposal = await make();
    if (proposal.action === "none") return result(null);
    const outcome = await proposal.submit({ dryRun: true });
    return result(outcome.type === "planned" ? outcome.plan : null);
  } catch (error) {
    const errors = error instanceof Problem ? error.body.errors : undefined;
    const tooEarly = errors?.every(({ pointer }) => {
      const value = getAt(spec, fromPointer(pointer));
      return typeof value === "string" && isPending(value);
    });
    return result(null, tooEarly ? [] : explained(error));
  }
}

/** What cannot be planned yet might be risky, so any rule covers it. */
async function approvalsFor(access: Access, resources: PlannedResource[]) {
  const { approvals } = await getRule(access);
  const needs = resources
    .filter(({ action }) => action !== "none")
    .map(({ plan }) => plan?.approvalsNeeded ?? approvals);
  return Math.max(0, ...needs);
}

/** By what a reviewer sees. A rehearsal makes up new references every time. */
function fingerprintOf(resources: PlannedResource[], files: RunPlan["files"]) {
  const shown = resources.map(({ name, connection, action, plan }) => ({
    name,
    connection,
    action,
    patch: plan?.patch,
    differences: plan?.differences.map((difference) => ({ ...difference })),
    consequences: plan?.consequences,
  }));
  const text = stableText({ shown, files }).replace(REFERENCES, "");
  return sha256(text).slice(0, 32);
}
