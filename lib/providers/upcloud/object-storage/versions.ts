import * as z from "zod";
import { literal } from "@/lib/schema/describe";
import type { PolicyVersions } from "@/lib/providers/policy-versions";
import { listOf } from "../answers";
import type { Api } from "../api";
import { decodeDocument } from "./documents";
import { ROOT } from "./service";

const versionSchema = z.object({
  version_id: z.string(),
  is_default: z.boolean().default(false),
  document: z.string(),
  // UpCloud's docs have the second name, and its recorded answers the first.
  created_at: z.string().nullish(),
  create_date: z.string().nullish(),
});

export function policyVersions(api: Api): PolicyVersions {
  return {
    async list(id, policy) {
      const path = [ROOT, id, "policies", policy, "versions"];
      const purpose = `list the versions of ${literal(policy)}`;
      const versions = await api.find({ path, purpose }, listOf(versionSchema));
      return versions?.map((version) => ({
        id: version.version_id,
        isDefault: version.is_default,
        createdAt: version.created_at ?? version.create_date ?? null,
        document: decodeDocument(version.document),
      }));
    },

    remove: (id, policy, version) =>
      api.remove({
        path: [ROOT, id, "policies", policy, "versions", version],
        purpose: `delete ${literal(version)} of ${literal(policy)}`,
      }),
  };
}
