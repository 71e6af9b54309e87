import { isObject, type JsonObject } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { getAt, setAt, toPointer, type Path } from "@/lib/patch/path";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Field } from "@/lib/schema/field";
import { isError } from "@/lib/schema/issue";
import {
  clearSecretsIn,
  holdsSecrets,
  isSecretReference,
  secretsIn,
  toSecret,
} from "@/lib/schema/secrets";
import { validate } from "@/lib/schema/validate";
import type { Queries } from "../db/database";
import { invalid, type FieldError } from "../problem";
import { keepSecret, openSecret } from "./vault";

export const UNKNOWN_REFERENCE =
  "This refers to a secret that this resource does not have, or that was entered for somewhere else. Enter the value again.";

export function withText(spec: JsonObject, path: Path, text: string) {
  const result = setAt(spec, path, text);
  return isObject(result) ? result : spec;
}

export async function conceal(
  owner: string,
  root: Field,
  spec: JsonObject,
  queries?: Queries,
) {
  for (const found of clearSecretsIn(root, spec)) {
    const reference = await keepSecret(owner, toSecret(found, spec), queries);
    spec = withText(spec, found.path, reference);
  }
  return spec;
}

export async function reveal(owner: string, root: Field, spec: JsonObject) {
  for (const { path, field, value } of [...secretsIn(root, spec)]) {
    if (!isSecretReference(value)) continue;
    const secret = await openSecret(owner, value, field.secretScope?.(spec));
    if (secret === undefined) {
      throw new ProviderError("refused", UNKNOWN_REFERENCE);
    }
    spec = withText(spec, path, secret);
  }
  return spec;
}

/** Secrets are validated here, because nothing later sees them. */
export async function concealPatch(
  owner: string,
  root: Field,
  { base, patch }: { base: JsonObject; patch: JsonObject },
  within: Path = [],
): Promise<JsonObject> {
  if (!holdsSecrets(root)) return patch;
  const inherited = new Set([...secretsIn(root, base)].map((s) => s.value));
  const spec = applyMergePatch(base, patch);
  const given = [...secretsIn(root, spec)].filter(
    ({ path, value }) => !inherited.has(value) && getAt(patch, path) === value,
  );

  const errors: FieldError[] = [];
  for (const { path, field, value } of given) {
    const unknown =
      isSecretReference(value) &&
      (await openSecret(owner, value, field.secretScope?.(spec))) === undefined;
    const message = unknown
      ? UNKNOWN_REFERENCE
      : validate(field, value, {}).find(isError)?.message;
    if (message)
      errors.push({ pointer: toPointer([...within, ...path]), message });
  }
  if (errors.length > 0) throw invalid(errors);

  for (const found of given) {
    if (isSecretReference(found.value)) continue;
    const reference = await keepSecret(owner, toSecret(found, spec));
    patch = withText(patch, found.path, reference);
  }
  return patch;
}
