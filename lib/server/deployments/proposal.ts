/** What a deployment asks of the write path for one resource. */
import type { WantedResource } from "@/lib/blueprints/unfold";
import { equal, isObject, type JsonObject } from "@/lib/patch/json";
import { merge, type Settle, type Versions } from "@/lib/patch/merge";
import { createMergePatch } from "@/lib/patch/merge-patch";
import type { Shape } from "@/lib/patch/shape";
import type { Outcome, Submission } from "../changes/submission";
import { wholeRows } from "../changes/undo";
import { formOf } from "../forms/form-of";
import { requireEdit } from "../members/rights";
import { fieldProblem, Problem } from "../problem";
import { connectionOffering, createResource } from "../resources/create";
import { removeResource } from "../resources/remove";
import {
  currentSpec,
  findResourceRow,
  type ResourceRow,
} from "../resources/resources";
import { baseOf, patchResource, restoreSpec } from "../resources/update";
import { conceal } from "../secrets/conceal";
import type { Access } from "../workspaces/access";
import { holdingsOf, otherHolders, type Holding } from "./holdings";
import type { DeploymentRow } from "./rows";
import type { PlannedResource } from "./schemas";
import { revealedSpec } from "./secrets";

export interface Proposal {
  action: PlannedResource["action"];
  /** Absent if it is to be created. */
  resource?: ResourceRow;
  /** What the blueprint asks for. */
  spec?: JsonObject;
  /** `spec` together with what the resource has already. */
  result?: JsonObject;
  before?: JsonObject;
  holding?: Holding;
  /** For the task's log. */
  remarks?: string[];
  submit(submission: Submission): Promise<Outcome>;
}

type Wanted = WantedResource & { connection: string };

/** The blueprint's spec, with references that belong to the resource. */
export async function specFor(
  deployment: DeploymentRow,
  resource: ResourceRow,
  spec: JsonObject,
): Promise<JsonObject> {
  const { root } = await formOf(resource);
  const revealed = await revealedSpec(deployment.id, root, spec);
  return conceal(resource.id, root, revealed);
}

function merged(shape: Shape, versions: Versions<JsonObject>, settle: Settle) {
  const spec = merge(shape, versions, settle);
  return isObject(spec) ? spec : {};
}

/** A resource as it was found, with what a blueprint asks for on top. */
function laidOver(shape: Shape, found: JsonObject, asked: JsonObject) {
  return merged(shape, { base: {}, mine: asked, theirs: found }, () => "mine");
}

/** Only what differs from its last run is sent, so later edits by hand stay. */
export async function propose(
  access: Access,
  deployment: DeploymentRow,
  wanted: Wanted,
): Promise<Proposal> {
  const { name, kind, connection } = wanted;
  const resource = await findResourceRow(access, name);
  if (!resource) {
    const { formId } = await connectionOffering(access, wanted);
    const { root } = await formOf({ kind, formId });
    const spec = await revealedSpec(deployment.id, root, wanted.spec);
    const request = { name, kind, connection, spec };
    return {
      action: "create",
      spec: wanted.spec,
      submit: (submission) => createResource(access, request, submission),
    };
  }

  const { holding } =
    (await holdingsOf(deployment.id)).find(
      (held) => held.resource.id === resource.id,
    ) ?? {};
  if (!holding && !wanted.extend) {
    const message = `A resource named "${name}" exists. Choose another name.`;
    throw fieldProblem("already-exists", "/name", message);
  }
  if (resource.kind !== kind || resource.connection !== connection) {
    const message = `"${name}" is a ${resource.kind} on "${resource.connection}", and this needs a ${kind} on "${connection}".`;
    throw fieldProblem("already-exists", "/name", message);
  }
  requireEdit(access, resource);

  const before = await currentSpec(resource);
  const { found = before, spec: last = {} } = holding ?? {};
  const next = await specFor(deployment, resource, wanted.spec);
  const { shape } = (await formOf(resource)).root;
  const [base, mine] = [
    laidOver(shape, found, last),
    laidOver(shape, found, next),
  ];
  const spec = merged(shape, { base, mine, theirs: before }, () => "mine");
  const edit = {
    patch: createMergePatch(before, spec),
    base: resource.revision,
  };
  return {
    action: equal(before, spec) ? "none" : "update",
    resource,
    spec: wanted.spec,
    result: spec,
    before,
    holding,
    submit: (submission) => patchResource(access, name, edit, submission),
  };
}

/** Takes the edits from `from` to `to` out again. What others edited since stays. */
export async function proposeReversal(
  access: Access,
  resource: ResourceRow,
  { from, to }: { from: JsonObject; to: JsonObject },
  { reviewed }: { reviewed: boolean },
): Promise<Proposal> {
  requireEdit(access, resource);
  const { shape } = (await formOf(resource)).root;
  const { base: live } = await baseOf(resource, "live");
  let remarks: string[] = [];
  const versions = { base: to, mine: from, theirs: live };
  const spec = merged(reviewed ? shape : wholeRows(shape), versions, () => {
    remarks = ["Someone has edited a part since, so that is left as it is."];
    return "theirs";
  });
  const before = await currentSpec(resource);
  return {
    action: equal(before, spec) && equal(live, spec) ? "none" : "update",
    resource,
    before,
    remarks,
    submit: (submission) => restoreSpec(access, resource, spec, submission),
  };
}

export function proposeNothing(resource: ResourceRow): Proposal {
  return {
    action: "none",
    resource,
    submit: async () => ({ type: "unchanged", resourceId: resource.id }),
  };
}

export function proposeDeletion(
  access: Access,
  resource: ResourceRow,
): Proposal {
  requireEdit(access, resource);
  return {
    action: "delete",
    resource,
    submit: (submission) =>
      removeResource(access, resource.name, { destroy: true }, submission),
  };
}

/** A resource that it made is deleted. One that it added to loses the additions. */
export async function proposeRelease(
  access: Access,
  deployment: DeploymentRow,
  resource: ResourceRow,
  { created, found, spec }: Holding,
): Promise<Proposal> {
  if (created) {
    const [other] = await otherHolders(deployment.id, resource.id);
    if (!other) return proposeDeletion(access, resource);
    const detail = `The deployment "${other.name}" has added to "${resource.name}". Tear that down first.`;
    throw new Problem("in-use", detail);
  }
  const { shape } = (await formOf(resource)).root;
  const edits = { from: found, to: laidOver(shape, found, spec) };
  return proposeReversal(access, resource, edits, { reviewed: true });
}
