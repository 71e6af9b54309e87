import * as z from "zod";
import { policyVersionSchema } from "@/lib/providers/policy-versions";
import { literal } from "@/lib/schema/describe";
import { retrying } from "../changes/retry";
import { notFound, Problem } from "../problem";
import { whyLocked, type Opened } from "./capability";
import { writeAudited } from "../resources/direct-write";

type Versions = Opened<"policyVersions">;

export const versionListSchema = z.object({
  versions: z.array(policyVersionSchema).describe("Newest first."),
  locked: z.string().nullable().describe("Why you may not delete any."),
});

export type VersionList = z.infer<typeof versionListSchema>;

async function versionsOf({ id, remote }: Versions, policy: string) {
  const versions = await retrying(() => remote.list(id, policy));
  if (!versions) throw notFound("policy of this service", policy);
  return versions;
}

export async function listVersions(
  opened: Versions,
  policy: string,
): Promise<VersionList> {
  return {
    versions: await versionsOf(opened, policy),
    locked: await whyLocked(opened.access, opened.resource),
  };
}

export async function deleteVersion(
  opened: Versions,
  { policy, version }: { policy: string; version: string },
  confirm: string | undefined,
): Promise<void> {
  const versions = await versionsOf(opened, policy);
  const found = versions.find(({ id }) => id === version);
  if (!found) throw notFound(`version of "${policy}"`, version);
  if (found.isDefault) {
    const detail = `${literal(version)} is the version in effect. Apply another document to ${literal(policy)} first.`;
    throw new Problem("in-use", detail);
  }
  if (confirm !== version) {
    const detail = `A deleted version cannot be brought back. To go ahead, add ?confirm=${version}.`;
    throw new Problem("confirmation-required", detail);
  }
  await writeAudited(
    opened,
    "policy-version.deleted",
    { policy, version },
    () => opened.remote.remove(opened.id, policy, version),
  );
}
