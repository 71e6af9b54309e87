import { isObject, type JsonObject } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { getAt, setAt, toPointer, type Path } from "@/lib/patch/path";
import type { Field } from "@/lib/schema/field";
import { isError } from "@/lib/schema/issue";
import {
  clearSecretsIn,
  holdsSecrets,
  isSecretReference,
  secretsIn,
} from "@/lib/schema/secrets";
import { validate } from "@/lib/schema/validate";
import { invalid, type FieldError } from "../problem";
import { keepSecret, openSecret } from "./vault";

export const UNKNOWN_REFERENCE =
  "This refers to a secret that this resource does not have. Enter the value again.";

export function withText(spec: JsonObject, path: Path, text: string) {
  const result = setAt(spec, path, text);
  return isObject(result) ? result : spec;
}

export async function conceal(owner: string, root: Field, spec: JsonObject) {
  for (const { path, value } of clearSecretsIn(root, spec)) {
    spec = withText(spec, path, await keepSecret(owner, value));
  }
  return spec;
}

/** Secrets are validated here, because nothing later sees them. */
export async function concealPatch(
  owner: string,
  root: Field,
  { base, patch }: { base: JsonObject; patch: JsonObject },
): Promise<JsonObject> {
  if (!holdsSecrets(root)) return patch;
  const inherited = new Set([...secretsIn(root, base)].map((s) => s.value));
  const given = [...secretsIn(root, applyMergePatch(base, patch))].filter(
    ({ path, value }) => !inherited.has(value) && getAt(patch, path) === value,
  );

  const errors: FieldError[] = [];
  for (const { path, field, value } of given) {
    const unknown =
      isSecretReference(value) &&
      (await openSecret(owner, value)) === undefined;
    const message = unknown
      ? UNKNOWN_REFERENCE
      : validate(field, value, {}).find(isError)?.message;
    if (message) errors.push({ pointer: toPointer(path), message });
  }
  if (errors.length > 0) throw invalid(errors);

  for (const { path, value } of given) {
    if (isSecretReference(value)) continue;
    patch = withText(patch, path, await keepSecret(owner, value));
  }
  return patch;
}
