import { connectionFormFor } from "@/forms/connections";
import {
  secretKeys,
  type ConnectionForm,
} from "@/forms/connections/connection-form";
import { equal, objectFrom, type JsonObject } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { ProviderError } from "@/lib/providers/provider-error";
import { childField } from "@/lib/schema/field";
import { validate } from "@/lib/schema/validate";
import type { User } from "../auth/users";
import type { Tables } from "../db/tables";
import { fieldProblem, invalid, Problem, refuseErrors } from "../problem";
import { seal, unseal } from "../secrets/cipher";
import { thisHost } from "./host";
import { providerFor } from "./providers";

export type ConnectionRow = Tables["connections"];

/** Settings that passed every check, secrets included. */
export interface CheckedSettings {
  provider: string;
  settings: JsonObject;
  allowPrivate: boolean;
}

export function openSettings(row: ConnectionRow): CheckedSettings {
  return {
    provider: row.provider,
    settings: { ...JSON.parse(row.settings), ...unseal(row.secrets, row.id) },
    allowPrivate: row.allowPrivate === 1,
  };
}

/** The columns that store settings: the secrets sealed, the rest in the clear. */
export function settingsColumns(id: string, checked: CheckedSettings) {
  const secret = secretKeys(connectionFormFor(checked.provider));
  const entries = Object.entries(checked.settings);
  const plain = entries.filter(([key]) => !secret.includes(key));
  const hidden = entries.filter(([key]) => secret.includes(key));
  return {
    settings: JSON.stringify(objectFrom(plain)),
    secrets: seal(objectFrom(hidden), id),
    allowPrivate: checked.allowPrivate ? (1 as const) : (0 as const),
  };
}

export async function checkSettings(
  user: User,
  provider: string,
  settings: JsonObject,
): Promise<CheckedSettings> {
  const form = connectionFormFor(provider);
  // A misspelt secret would otherwise be stored, and shown, in the clear.
  const unknown = Object.keys(settings).find(
    (key) => !childField(form.settings, key),
  );
  if (unknown !== undefined) {
    const known = Object.keys(form.settings.fields).join(", ") || "none";
    const message = `${provider} has no setting "${unknown}". Its settings: ${known}.`;
    throw fieldProblem("invalid", "/settings", message);
  }
  refuseErrors(validate(form.settings, settings, {}), { within: ["settings"] });

  const pointer = ["/settings", ...form.destination.slice(0, 1)].join("/");
  const refuse = (error: unknown) => {
    if (!(error instanceof ProviderError)) throw error;
    throw fieldProblem("invalid", pointer, error.message);
  };
  const allowPrivate = await providerFor(provider)
    .needsAdministrator(settings)
    .catch(refuse);
  if (allowPrivate && !user.administrator) {
    const message = providerFor(provider).onlyAdministrators
      ? `Only an instance administrator may set up a connection to ${form.title}.`
      : "Only an instance administrator may connect to this host or its private network.";
    throw fieldProblem("forbidden", pointer, message);
  }
  await providerFor(provider).checkHost?.(settings, thisHost()).catch(refuse);
  return { provider, settings, allowPrivate };
}

/** A module's settings can change, and what was a secret must never be shown. */
function stillValid(form: ConnectionForm, row: ConnectionRow): JsonObject {
  const sealed = Object.keys(unseal(row.secrets, row.id));
  return objectFrom(
    Object.entries(openSettings(row).settings).filter(([key]) =>
      sealed.includes(key)
        ? secretKeys(form).includes(key)
        : childField(form.settings, key),
    ),
  );
}

/** Stored secrets are never sent to a new destination: it needs them again. */
export function checkPatchedSettings(
  user: User,
  row: ConnectionRow,
  patch: JsonObject,
): Promise<CheckedSettings> {
  const form = connectionFormFor(row.provider);
  if (form.unavailable) throw new Problem("conflict", form.unavailable);
  const before = stillValid(form, row);
  const after = applyMergePatch(before, patch);

  if (form.destination.some((key) => !equal(before[key], after[key]))) {
    const errors = secretKeys(form)
      .filter((key) => before[key] !== undefined && patch[key] === undefined)
      .map((key) => ({
        pointer: `/settings/${key}`,
        message: "Enter this again, because the endpoint has changed.",
      }));
    if (errors.length > 0) throw invalid(errors);
  }
  return checkSettings(user, row.provider, after);
}
