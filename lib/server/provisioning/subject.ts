import { provisioningForm } from "@/forms/provisioning";
import { layerFaults } from "@/forms/provisioning/structure";
import type { Environment } from "@/forms/provisioning/layers";
import { traceKey } from "@/forms/provisioning/report";
import type { Sources } from "@/lib/layers/interpolation";
import { parseKey } from "@/lib/layers/keys";
import type { JsonObject } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { workspaceVariables } from "../defaults/variables";
import { invalid, Problem } from "../problem";
import { currentSpec, getResourceRow } from "../resources/resources";
import type { Access } from "../workspaces/access";

/** A spec to report on, with what its placeholders can name. */
interface Subject {
  spec: JsonObject;
  sources: Sources;
}

async function sourcesOf({ workspaceId }: Access): Promise<Sources> {
  const { env, git, system, workspace } = await workspaceVariables(workspaceId);
  return { env, git, system, workspace, now: new Date() };
}

export async function appliedSubject(access: Access, name: string) {
  const row = await getResourceRow(access, name);
  if (row.kind !== provisioningForm.kind || row.formId !== null) {
    const detail = `${literal(name)} is not a provisioning configuration, so it has no environments.`;
    throw new Problem("invalid", detail);
  }
  return { spec: await currentSpec(row), sources: await sourcesOf(access) };
}

/** It may fail its checks, as the answer says so, but it must be made of layers. */
export async function givenSubject(access: Access, spec: JsonObject) {
  const errors = [...layerFaults(spec)].map(({ path = [], message }) => ({
    pointer: toPointer(path),
    message,
  }));
  if (errors.length > 0) throw invalid(errors);
  return { spec, sources: await sourcesOf(access) };
}

export function traceIn(
  { spec, sources }: Subject,
  { environment, key }: { environment: Environment; key: string },
) {
  const path = parseKey(key);
  if (!path) {
    const detail = `Write "key" as \`table.key\`, with double quotes around a part that has other signs than \`_\` and \`-\`.`;
    throw new Problem("bad-request", detail);
  }
  const trace = traceKey(spec, environment, path, sources);
  if (trace) return trace;
  const detail = `No layer of ${environment} sets ${literal(key)}.`;
  throw new Problem("not-found", detail);
}
