import { toolsOf } from "@/forms/plain";
import {
  equal,
  isObject,
  member,
  objectFrom,
  type JsonObject,
} from "@/lib/patch/json";
import { applyMergePatch, withNulls } from "@/lib/patch/merge-patch";
import { toPointer, type Path } from "@/lib/patch/path";
import type { FileText } from "@/lib/providers/documents/documents";
import { ProviderError } from "@/lib/providers/provider-error";
import { checkDraft, inspectSpec } from "@/lib/schema/checks";
import { describeChanges, literal } from "@/lib/schema/describe";
import { toDraft } from "@/lib/schema/draft";
import type { Consequence } from "@/lib/schema/form";
import { inSentence } from "@/lib/schema/messages";
import { validateDraft } from "@/lib/schema/validate";
import {
  validateChange,
  validateDraftChange,
} from "@/lib/schema/validate-change";
import { keysInUse } from "../object-storage/key-users";
import { fieldProblem, Problem, refuseErrors } from "../problem";
import { asRecorded } from "../resources/live";
import type { Target } from "../resources/target";
import { assemble, toWarnings } from "./assemble";
import { mergeOrRefuse } from "./conflicts";
import { inLiveSpelling, withTextDiff } from "./file-changes";
import { fingerprintOf } from "./fingerprint";
import { retrying } from "./retry";
import type { Plan } from "./schemas";
import type { Choices, Planned } from "./submission";

export interface Update {
  /** The spec that `patch` was written against. */
  base: JsonObject;
  patch: JsonObject;
  /** What becomes null, which a patch can only remove. */
  nulls?: Path[];
  /** An uploaded text, to take the place of the resource's file. */
  file?: FileText;
  /** The spec of the current revision. */
  recorded: JsonObject;
  choices: Choices;
  /** A past spec was once live, so its faults only warn. */
  restoring?: { warnings: Plan["warnings"] };
  /** `base` is live state, which may be that the resource is gone. */
  againstLive?: boolean;
}

const ONLY_VALUES: Consequence = {
  effect: "notice",
  path: [],
  message:
    "Only values are restored. The file keeps the comments and layout that it has today.",
};

export async function planUpdate(
  target: Target,
  update: Update,
): Promise<Planned> {
  const { base, patch, recorded, choices, restoring, againstLive } = update;
  const { nulls = [], file } = update;
  const { form, context } = target;
  const { root } = form;
  const patched = withNulls(applyMergePatch(base, patch), nulls);
  const edited = sharingRows(base, patched);
  let draft = toDraft(root, edited, context);
  let issues = restoring
    ? validateDraft(root, draft, context)
    : validateDraftChange(root, base, draft, context);
  if (!restoring) refuseErrors(issues);

  const live = await target.read();
  if (!live && context.live && !againstLive) {
    const detail = `"${target.id}" no longer exists at the provider. Stop managing it, or revert the drift to create it again.`;
    throw new Problem("conflict", detail);
  }
  // Files are only an output, so missing ones are simply written again.
  const current = asRecorded(target, live ?? recorded, recorded);

  const mine = complete(target, edited, base);
  let spec = mergeOrRefuse(root, { base, mine, theirs: current }, choices);
  if (spec !== edited) draft = toDraft(root, spec, context);
  if (spec !== mine && !restoring) {
    // Two valid edits can add up to too many rules, or one name twice.
    issues = validateDraftChange(root, current, draft, context);
    refuseErrors(issues, { code: "conflict" });
  }
  issues = [...issues, ...checkDraft(form, draft, context)];

  const editsFile = live && !file && target.driver.documents;
  if (editsFile) {
    const spelled = inLiveSpelling({ base: current, mine: spec, theirs: live });
    if (isObject(spelled)) spec = spelled;
  }

  const steps = stepsFor(target, live, spec, file);
  const recreated = !live && againstLive;
  if (recreated) await refuseSuccessor(target, spec);
  const survey =
    live &&
    target.driver.contents &&
    (await toolsOf(form)).survey?.(current, spec);
  const plan = assemble({
    steps,
    patch,
    differences: describeChanges(root, recreated ? {} : current, spec),
    outside: describeChanges(root, recorded, current),
    consequences: recreated
      ? consequencesOfNew(target, spec)
      : [
          ...form.consequences(current, spec, context),
          ...(restoring && editsFile ? [ONLY_VALUES] : []),
          ...(await keysInUse(target, steps)),
        ],
    warnings: [
      ...(restoring?.warnings ?? []),
      ...toWarnings(root, spec, issues),
    ],
    measurable: survey !== undefined,
    specs: [current, spec],
    fingerprint: fingerprintOf({ current, spec }, recorded),
  });
  if (nulls.length > 0) plan.nulls = nulls.map(toPointer);
  return {
    action: "update",
    current,
    spec,
    steps,
    plan: withTextDiff(target, steps, plan),
    idle: steps.length === 0 && equal(spec, recorded),
    survey,
  };
}

export async function planCreation(
  target: Target,
  given: JsonObject,
  file?: FileText,
): Promise<Planned> {
  const { form, context } = target;
  refuseErrors(validateChange(form.root, undefined, given, context));
  if (await target.read()) {
    const message = `"${target.id}" already exists at the provider. Adopt it, or choose another name.`;
    throw fieldProblem("already-exists", "/name", message);
  }

  const spec = complete(target, given);
  const steps = stepsFor(target, undefined, spec, file);
  const plan = assemble({
    steps,
    patch: given,
    specs: [{}, spec],
    differences: describeChanges(form.root, {}, spec),
    consequences: consequencesOfNew(target, spec),
    warnings: toWarnings(form.root, spec, inspectSpec(form, spec, context)),
    fingerprint: fingerprintOf({ spec }),
  });
  return {
    action: "create",
    spec,
    steps,
    plan: withTextDiff(target, steps, plan),
  };
}

export async function planAdoption(target: Target): Promise<Planned> {
  const { form, context } = target;
  const { root } = form;
  const spec = await target.read();
  if (!spec) {
    const message = `This connection has no ${inSentence(root.label)} named "${target.id}".`;
    throw fieldProblem("invalid", "/adopt", message);
  }
  const differences = describeChanges(root, {}, spec);
  const plan = assemble({
    steps: [],
    consequences: [],
    differences,
    warnings: toWarnings(form.root, spec, inspectSpec(form, spec, context)),
    fingerprint: fingerprintOf({ spec }),
  });
  return { action: "create", spec, steps: [], plan };
}

export async function planDeletion(
  target: Target,
  { destroy }: { destroy: boolean },
): Promise<Planned> {
  const live = destroy ? await target.read() : undefined;
  const steps = live ? stepsFor(target, live, undefined) : [];
  const plan = assemble({
    steps,
    consequences: [
      removal(target, destroy),
      ...(await keysInUse(target, steps)),
    ],
    fingerprint: fingerprintOf({ current: live }),
  });
  return { action: "delete", steps, plan };
}

/** A resource that is gone cannot come back while another has its name. */
async function refuseSuccessor({ driver, id }: Target, spec: JsonObject) {
  const name = driver.idOfNew?.(id, spec) ?? id;
  if (!(await retrying(async () => driver.identify?.(name)))) return;
  const detail = `Something else at the provider is now named "${name}", so this cannot be created again. Stop managing this resource, and adopt that one.`;
  throw new Problem("conflict", detail);
}

function removal({ form, context, id }: Target, destroy: boolean): Consequence {
  const subject = `${inSentence(form.root.label)} ${literal(id)}`;
  if (!destroy) {
    const message = `The ${subject} stays as it is at its provider.`;
    return { effect: "notice", path: [], message };
  }
  if (context.destroying) {
    return { effect: "destroys", path: [], message: context.destroying.effect };
  }
  if (context.keepsData) {
    const message = `Takes the ${subject} away from its clients. Its data stays on the server.`;
    return { effect: "narrows", path: [], message };
  }
  const message = context.live
    ? `Deletes the ${subject} at its provider. This cannot be undone.`
    : `Deletes the files of the ${subject}. This cannot be undone.`;
  return { effect: "destroys", path: [], message };
}

/** A patch repeats a whole list. Rows that are `base`'s own compare at once. */
function sharingRows(base: JsonObject, edited: JsonObject): JsonObject {
  return objectFrom(
    Object.entries(edited).map(([key, rows]) => {
      const old = member(base, key);
      if (!Array.isArray(rows) || !Array.isArray(old)) return [key, rows];
      return [
        key,
        rows.map((row, i) => (equal(row, old[i]) ? (old[i] ?? row) : row)),
      ];
    }),
  );
}

/** It holds no data yet, so nothing is there to destroy. */
function consequencesOfNew({ form, context }: Target, spec: JsonObject) {
  return form
    .consequences({}, spec, context)
    .map<Consequence>((item) =>
      item.effect === "destroys" ? { ...item, effect: "notice" } : item,
    );
}

/** Only the parts that differ from `base`, so that no other is rewritten. */
function complete(
  { driver }: Target,
  spec: JsonObject,
  base?: JsonObject,
): JsonObject {
  if (!driver.complete) return spec;
  return objectFrom(
    Object.entries(driver.complete(spec, base)).map(([key, completed]) => {
      const given = member(spec, key);
      const untouched = base && equal(given, member(base, key));
      return [key, untouched ? given : completed];
    }),
  );
}

function stepsFor(
  target: Target,
  live?: JsonObject,
  wanted?: JsonObject,
  upload?: FileText,
) {
  try {
    return target.driver.plan(target.id, live, wanted, upload);
  } catch (error) {
    // Planning asks the provider nothing, so a refusal is about the input.
    if (!(error instanceof ProviderError)) throw error;
    throw fieldProblem("invalid", "", error.message);
  }
}
