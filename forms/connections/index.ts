import type { Support } from "@/lib/schema/form";
import type { ConnectionForm } from "./connection-form";
import { fileConnection } from "./file";
import { ganeshaConnection } from "./ganesha";
import { localConnection } from "./local";
import { nineConnection } from "./nine";
import { s3Connection } from "./s3";
import { upcloudConnection } from "./upcloud";

/** Every workspace has a connection of this name and provider. */
export const BUILT_IN = localConnection.provider;

export const connectionForms = [
  localConnection,
  s3Connection,
  ganeshaConnection,
  upcloudConnection,
  nineConnection,
  fileConnection,
];

export const providerOptions = connectionForms.map((form) => ({
  value: form.provider,
  label: form.title,
  hint: form.description,
}));

/** For a provider name that has already been validated. */
export function connectionFormFor(provider: string): ConnectionForm {
  const form = connectionForms.find((form) => form.provider === provider);
  if (!form) throw new Error(`There is no provider named ${provider}.`);
  return form;
}

/** Nothing if the provider does not offer the kind. */
export function supportFor(
  provider: string,
  { kind, custom }: { kind: string; custom?: boolean },
): Support | undefined {
  const { kinds, customKinds } = connectionFormFor(provider);
  if (custom) return customKinds;
  return Object.hasOwn(kinds, kind) ? kinds[kind] : undefined;
}
