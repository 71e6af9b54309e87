/** Writes to the things inside a service. Each is safe to repeat. */
import { textAt } from "@/forms/loose-spec";
import { attachedTo, type RowPart } from "@/forms/object-storage/spec";
import { member, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Step } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Api } from "../api";
import { isMissing, UpcloudRefusal } from "../failure";
import { encodeDocument } from "./documents";
import { listBuckets, readAttachments, readDocument } from "./read";
import { NOUNS, sameRow } from "./rows";
import { ROOT, type Service } from "./service";
import { refuseErasing } from "./write-service";

/** One row of a service, and the step that changes it. */
interface Target {
  api: Api;
  service: Service;
  step: Step;
  name: string;
  /** "the bucket `assets`". */
  subject: string;
  /** The paths of its list and of itself. */
  list: string[];
  path: string[];
}

const WRITERS: Record<RowPart, (target: Target) => Promise<void>> = {
  buckets: writeBucket,
  users: (target) => writeHolder(target, { username: target.name }),
  groups: (target) => writeHolder(target, { name: target.name }),
  policies: writePolicy,
  custom_domains: writeDomain,
};

export function writeRow(
  api: Api,
  service: Service,
  { part, name }: { part: RowPart; name: string },
  step: Step,
): Promise<void> {
  const list = [ROOT, service.uuid, part.replace("_", "-")];
  const subject = `the ${NOUNS[part]} ${literal(name)}`;
  const path = [...list, name];
  return WRITERS[part]({ api, service, step, name, subject, list, path });
}

/** Each attachment is a request of its own, so some may stand after a failure. */
export function takesSeveralRequests({ from, to }: Step): boolean {
  const [had, has] = [attachedTo(from), attachedTo(to)];
  const changed = [...had, ...has].filter(
    (name) => had.includes(name) !== has.includes(name),
  );
  return changed.length > 1;
}

function create({ api, list, subject }: Target, body: Slot) {
  return api.send("POST", { path: list, body, purpose: `create ${subject}` });
}

function remove({ api, path, subject }: Target) {
  return api.remove({ path, purpose: `delete ${subject}` });
}

/** Adds what to do to a refusal with one of these statuses. */
function advising(statuses: number[], advice: string) {
  return (error: unknown): never => {
    const fits =
      error instanceof UpcloudRefusal && statuses.includes(error.status);
    if (!fits || error.details.errors) throw error;
    const { reason, message, details, status, code } = error;
    const advised = new ProviderError(reason, `${message} ${advice}`, details);
    throw new UpcloudRefusal(advised, status, code);
  };
}

async function writeBucket(target: Target) {
  const { api, service, step, name } = target;
  if (step.to === undefined) {
    if (!step.irreversible) await refuseErasing(api, service, name);
    return remove(target);
  }

  try {
    await create(target, { name });
  } catch (error) {
    if (!(error instanceof UpcloudRefusal) || error.status >= 500) throw error;
    const buckets = await listBuckets(api, service.uuid).catch(() => []);
    const namesakes = buckets.filter((bucket) => bucket.name === name);
    if (namesakes.length === 0) throw error;
    if (namesakes.some(({ deleted }) => !deleted)) return;
    const message = `UpCloud is still erasing an earlier bucket named ${literal(name)}. That takes a few minutes: try again then, or choose another name.`;
    const errors = [{ path: ["name"], message }];
    throw new ProviderError("refused", message, { errors });
  }
}

async function writeDomain(target: Target) {
  const { service, step, name } = target;
  if (step.to === undefined) return remove(target);
  if (service.custom_domains.some((d) => d.domain_name === name)) return;
  await create(target, step.to);
}

async function writePolicy(target: Target) {
  const { api, service, step, name, path, subject } = target;
  if (step.to === undefined) {
    return remove(target).catch(
      advising(
        [400, 409],
        "It may still be attached to a role, or be a permissions boundary, which Formwork does not manage. Detach it there first.",
      ),
    );
  }

  const wanted = member(step.to, "document");
  const document = encodeDocument(wanted);
  const live = await readDocument(api, service.uuid, name);
  if (live === undefined) {
    const description = textAt(step.to, "description") || undefined;
    return create(target, { name, description, document });
  }
  if (sameRow("policies", { document: live }, { document: wanted })) return;
  if (step.from === undefined) {
    const message = `Someone else has just created ${subject}. Review the change again.`;
    throw new ProviderError("refused", message);
  }

  await api
    .send("POST", {
      path: [...path, "versions"],
      body: { document, is_default: true },
      purpose: `add a version to ${subject}`,
    })
    .catch(
      advising(
        [400, 409],
        "If it has too many versions, delete an old one on the Policy versions tab.",
      ),
    );
}

async function writeHolder(target: Target, body: Slot) {
  const { api, step, path, subject } = target;
  const live = await readAttachments(api, path);
  if (!live && step.to === undefined) return;
  if (!live && step.from === undefined) await create(target, body);

  const [had, has] = [attachedTo(step.from), attachedTo(step.to)];
  const attached = attachedTo({ policies: live });
  // Attaching first leaves no moment without either policy of an exchange.
  for (const [index, name] of has.entries()) {
    if (!had.includes(name) && !attached.includes(name)) {
      await attach(target, name, index);
    }
  }
  for (const name of had.filter((name) => !has.includes(name))) {
    const purpose = `detach ${literal(name)} from ${subject}`;
    await api.remove({ path: [...path, "policies", name], purpose });
  }
  if (step.to === undefined) await remove(target);
}

async function attach(target: Target, name: string, index: number) {
  const { api, path, subject } = target;
  const field = ["policies", index, "name"];
  try {
    await api.send("POST", {
      path: [...path, "policies"],
      body: { name },
      purpose: `attach ${literal(name)} to ${subject}`,
      locate: () => field,
    });
  } catch (error) {
    if (!isMissing(error) || !(await readAttachments(api, path))) throw error;
    const message = `The service has no policy ${literal(name)}. Choose another, or add it on the Policies tab.`;
    const errors = [{ path: field, message }];
    throw new ProviderError("refused", message, { errors });
  }
}
