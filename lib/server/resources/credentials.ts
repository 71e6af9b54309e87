import * as z from "zod";
import type { RevealedKeys } from "@/lib/providers/credentials";
import { retrying } from "../changes/retry";
import { mayEdit } from "../members/rights";
import { whyLocked } from "../object-storage/capability";
import { record, writeAudited } from "./direct-write";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { getResourceRow, type ResourceRow } from "./resources";
import { targetOf } from "./target";

export const credentialRightsSchema = z.object({
  mayReveal: z.boolean(),
  locked: z.string().nullable().describe("Why the caller may not reset them."),
});

export type CredentialRights = z.infer<typeof credentialRightsSchema>;

async function open(access: Access, name: string) {
  const resource = await getResourceRow(access, name);
  const { driver, id } = await targetOf(resource);
  const { credentials } = driver;
  if (credentials) return { access, resource, id, credentials };
  const detail = `"${name}" has no keys of its own. Only a bucket user in a cloud has them.`;
  throw new Problem("invalid", detail);
}

async function rightsTo(access: Access, resource: ResourceRow) {
  const mayReveal = mayEdit(access, resource);
  const locked = await whyLocked(access, resource);
  if (!locked || !mayReveal) return { mayReveal, locked };
  return {
    mayReveal,
    locked: `An approval rule covers "${resource.name}". A reset happens at once, without approval, so only an owner may ask for one.`,
  };
}

export async function credentialRights(
  access: Access,
  name: string,
): Promise<CredentialRights> {
  return rightsTo(access, (await open(access, name)).resource);
}

/** The keys are stored nowhere, and leave only once the log says who got them. */
export async function revealCredentials(
  access: Access,
  name: string,
): Promise<RevealedKeys> {
  const opened = await open(access, name);
  const keys = await retrying(() => opened.credentials.reveal(opened.id));
  if (!keys) {
    const detail = `The provider has not made the keys of "${name}" yet. Try again in a moment.`;
    throw new Problem("conflict", detail);
  }
  await record(opened, "credentials.revealed", {});
  return keys;
}

export async function resetCredentials(
  access: Access,
  name: string,
  confirm: string | undefined,
): Promise<void> {
  const opened = await open(access, name);
  const { locked } = await rightsTo(access, opened.resource);
  if (locked) throw new Problem("forbidden", locked);
  if (confirm !== name) {
    const detail = `This replaces both keys for good, and whatever uses them loses access. To go ahead, add ?confirm=${name}.`;
    throw new Problem("confirmation-required", detail);
  }
  await writeAudited(opened, "credentials.reset", {}, () =>
    opened.credentials.reset(opened.id),
  );
}
