import { editableForm } from "@/forms/resource-form";
import { isObject, type JsonObject } from "@/lib/patch/json";
import { createMergePatch } from "@/lib/patch/merge-patch";
import { setAt } from "@/lib/patch/path";
import { toDraft } from "@/lib/schema/draft";
import { isError, reportIssue } from "@/lib/schema/issue";
import { refusedEdits } from "@/lib/schema/validate-change";
import { planUpdate } from "../changes/plan";
import type { Outcome, Submission } from "../changes/submission";
import { checkPrecondition, submit } from "../changes/submit";
import { db } from "../db/database";
import { refuseErrors } from "../problem";
import type { Access } from "../workspaces/access";
import { currentSpec, getResourceRow, type ResourceRow } from "./resources";
import { specAt } from "./revisions";
import { targetOf } from "./target";

interface Proposal {
  /** The revision that `patch` is an edit to, and its spec. */
  revision: number;
  base: JsonObject;
  patch: JsonObject;
  restoring?: Parameters<typeof planUpdate>[1]["restoring"];
}

function submitUpdate(
  access: Access,
  resource: ResourceRow,
  proposal: Proposal,
  submission: Submission,
): Promise<Outcome> {
  return submit(access, resource, submission, {
    async plan() {
      // Others may have applied changes while this one waited for its turn.
      const latest = await checkPrecondition(resource, submission);
      return planUpdate(await targetOf(latest), {
        ...proposal,
        recorded:
          latest.revision === proposal.revision
            ? proposal.base
            : await currentSpec(latest),
        choices: submission,
      });
    },
  });
}

/** `patch` is an edit to revision `base`, by default the current one. */
export async function patchResource(
  access: Access,
  name: string,
  { patch, base }: { patch: JsonObject; base?: number },
  submission: Submission,
): Promise<Outcome> {
  const resource = await getResourceRow(access, name);
  const revision = base ?? resource.revision;
  const spec = await specAt(db(), resource.id, revision);
  return submitUpdate(
    access,
    resource,
    { revision, base: spec, patch },
    submission,
  );
}

/** What cannot go back, such as a size that only grows, stays with a warning. */
export async function restoreRevision(
  access: Access,
  name: string,
  revision: number,
  submission: Submission,
): Promise<Outcome> {
  const resource = await getResourceRow(access, name);
  const { form, context } = editableForm(resource);
  const base = await currentSpec(resource);
  const spec = await specAt(db(), resource.id, revision);

  const refusedIn = (wanted: JsonObject) => {
    const draft = toDraft(form.root, wanted, context);
    return refusedEdits(form.root, base, draft, context).filter(isError);
  };
  const refused = refusedIn(spec);
  const reachable = refused.reduce((result, { fix }) => {
    const fixed = fix && setAt(result, fix.path, fix.value);
    return isObject(fixed) ? fixed : result;
  }, spec);
  refuseErrors(refusedIn(reachable));
  const warnings = refused.map((issue) => ({
    ...reportIssue(issue),
    message: `This part is not restored. ${issue.message}`,
  }));

  return submitUpdate(
    access,
    resource,
    {
      revision: resource.revision,
      base,
      patch: createMergePatch(base, reachable),
      restoring: { warnings },
    },
    { ...submission, note: submission.note ?? `Restored revision ${revision}` },
  );
}
