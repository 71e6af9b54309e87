import { equal, isObject, type JsonObject } from "@/lib/patch/json";
import { createMergePatch, nullsBeyondPatch } from "@/lib/patch/merge-patch";
import { setAt } from "@/lib/patch/path";
import { toDraft } from "@/lib/schema/draft";
import { isError } from "@/lib/schema/issue";
import { refusedEdits } from "@/lib/schema/validate-change";
import { toWarnings } from "../changes/assemble";
import { planUpdate, type Update } from "../changes/plan";
import type { Outcome, Submission } from "../changes/submission";
import { checkPrecondition, submit } from "../changes/submit";
import { db } from "../db/database";
import { getDraftAt } from "../drafts/drafts";
import { replay } from "../drafts/log";
import { editableFormOf, formOf } from "../forms/form-of";
import { Problem, refuseErrors } from "../problem";
import { concealPatch } from "../secrets/conceal";
import type { Access } from "../workspaces/access";
import { asRecorded } from "./live";
import { currentSpec, getResourceRow, type ResourceRow } from "./resources";
import { specAt } from "./revisions";
import { targetOf } from "./target";

/** What an edit starts from: a revision, or else live state. */
interface Base {
  base: JsonObject;
  revision?: number;
}

interface Proposal
  extends Base, Pick<Update, "patch" | "nulls" | "file" | "restoring"> {
  /** The revision that it puts live state back to, which must stay the latest. */
  revertsTo?: number;
}

export async function baseOf(
  resource: ResourceRow,
  revision: number | "live" = resource.revision,
): Promise<Base> {
  if (revision !== "live")
    return { revision, base: await specAt(db(), resource.id, revision) };
  const target = await targetOf(resource);
  const recorded = await currentSpec(resource);
  return {
    base: asRecorded(target, (await target.read()) ?? recorded, recorded),
  };
}

/** The edit that leads to `spec` itself, nulls and all. */
export function exactly(from: Base, spec: JsonObject): Proposal {
  return {
    ...from,
    patch: createMergePatch(from.base, spec),
    nulls: nullsBeyondPatch(from.base, spec),
  };
}

export function submitUpdate(
  access: Access,
  resource: ResourceRow,
  proposal: Proposal,
  submission: Submission,
): Promise<Outcome> {
  const { mine, theirs } = submission;
  const { base, patch, nulls, file, restoring, revision, revertsTo } = proposal;
  const update = {
    base,
    patch,
    nulls,
    file,
    restoring,
    againstLive: revision === undefined,
    choices: { mine, theirs },
  };
  return submit(access, resource, submission, {
    intent: { type: "update", ...update },
    async plan() {
      // Others may have applied changes while this one waited for its turn.
      const latest = await checkPrecondition(resource, submission);
      if (revertsTo !== undefined && revertsTo !== latest.revision) {
        const detail = `Revision ${latest.revision} was applied meanwhile, and reverting would undo it. Check for drift again.`;
        throw new Problem("conflict", detail);
      }
      return planUpdate(await targetOf(latest), {
        ...update,
        recorded:
          latest.revision === proposal.revision
            ? proposal.base
            : await currentSpec(latest),
      });
    },
  });
}

/** `patch` is an edit to `base`, by default its draft's or the current revision. */
export async function patchResource(
  access: Access,
  name: string,
  { patch, base }: { patch: JsonObject; base?: number | "live" },
  submission: Submission,
): Promise<Outcome> {
  const resource = await getResourceRow(access, name);
  const draft =
    submission.draft && (await getDraftAt(resource, submission.draft));
  const from = await baseOf(resource, base ?? draft?.baseRevision);
  const { root, format } = await formOf(resource);
  const proposal: Proposal = {
    ...from,
    patch: await concealPatch(resource.id, root, { ...from, patch }),
  };
  if (draft && format) {
    // The draft's own patch stands for the draft, which may hold nulls.
    const through = submission.draft?.through;
    const { value, submitted } = await replay(db(), resource, draft, through);
    const drafted = exactly(from, submitted(value));
    if (equal(drafted.patch, patch)) proposal.nulls = drafted.nulls;
  }
  return submitUpdate(access, resource, proposal, submission);
}

export async function restoreRevision(
  access: Access,
  name: string,
  revision: number,
  submission: Submission,
): Promise<Outcome> {
  const resource = await getResourceRow(access, name);
  const spec = await specAt(db(), resource.id, revision);
  const note = submission.note ?? `Restored revision ${revision}`;
  return restoreSpec(access, resource, spec, { ...submission, note });
}

export async function restoreSpec(
  access: Access,
  resource: ResourceRow,
  spec: JsonObject,
  submission: Submission,
): Promise<Outcome> {
  const proposal = await restoration(resource, await baseOf(resource), spec);
  return submitUpdate(access, resource, proposal, submission);
}

/** Every change takes in outside edits, so accepting them is an empty one. */
export function acceptDrift(
  access: Access,
  name: string,
  submission: Submission,
) {
  const note = submission.note ?? "Accepted outside edits";
  return patchResource(access, name, { patch: {} }, { ...submission, note });
}

export async function revertDrift(
  access: Access,
  name: string,
  submission: Submission,
): Promise<Outcome> {
  const resource = await getResourceRow(access, name);
  const live = await baseOf(resource, "live");
  const proposal = {
    ...(await restoration(resource, live, await currentSpec(resource))),
    revertsTo: resource.revision,
  };
  const note = submission.note ?? "Reverted outside edits";
  return submitUpdate(access, resource, proposal, { ...submission, note });
}

/** What cannot go back, such as a size that only grows, stays with a warning. */
async function restoration(
  resource: ResourceRow,
  from: Base,
  spec: JsonObject,
): Promise<Proposal> {
  const { form, context } = await editableFormOf(resource);
  const refusedIn = (wanted: JsonObject) => {
    const draft = toDraft(form.root, wanted, context);
    return refusedEdits(form.root, from.base, draft, context).filter(isError);
  };
  const refused = refusedIn(spec);
  const reachable = refused.reduce((result, { fix }) => {
    const fixed = fix && setAt(result, fix.path, fix.value);
    return isObject(fixed) ? fixed : result;
  }, spec);
  refuseErrors(refusedIn(reachable));

  const warnings = toWarnings(form.root, spec, refused).map((warning) => ({
    ...warning,
    message: `This part is not restored. ${warning.message}`,
  }));
  return { ...exactly(from, reachable), restoring: { warnings } };
}
