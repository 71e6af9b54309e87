/** A deployment's answers and outputs hold references to secrets of its own. */
import type { Json, JsonObject } from "@/lib/patch/json";
import type { Field } from "@/lib/schema/field";
import { REFERENCES, secretsIn } from "@/lib/schema/secrets";
import { fieldProblem } from "../problem";
import { withText } from "../secrets/conceal";
import { openSecret } from "../secrets/vault";

/** All that look like one. `openAll` tells which of them are. */
export function referencesIn(value: Json): string[] {
  return [...new Set(JSON.stringify(value).match(REFERENCES))];
}

export async function openAll(owner: string, references: string[]) {
  const opened = new Map<string, string>();
  for (const reference of references) {
    const secret = await openSecret(owner, reference, undefined);
    if (secret !== undefined) opened.set(reference, secret);
  }
  return opened;
}

export function withSecretsIn<T extends Json>(
  value: T,
  secrets: Map<string, string>,
): T {
  return JSON.parse(JSON.stringify(value), (_, part) =>
    typeof part === "string" ? withSecrets(part, secrets) : part,
  );
}

function withSecrets(text: string, secrets: Map<string, string>) {
  return text.replace(REFERENCES, (found) => secrets.get(found) ?? found);
}

/** Only secret fields get the values, and the write path conceals those again. */
export async function revealedSpec(
  owner: string,
  root: Field,
  wanted: JsonObject,
): Promise<JsonObject> {
  const secrets = await openAll(owner, referencesIn(wanted));
  let spec = wanted;
  let rest = wanted;
  for (const { path, value } of secretsIn(root, wanted)) {
    spec = withText(spec, path, withSecrets(value, secrets));
    rest = withText(rest, path, "");
  }
  if (!referencesIn(rest).some((one) => secrets.has(one))) return spec;
  const message = "The blueprint puts a secret in a field that is not secret.";
  throw fieldProblem("invalid", "", message);
}
