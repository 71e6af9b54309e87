import type { Support } from "@/lib/schema/form";
import type { ConnectionForm } from "./connection-form";
import { fileConnection } from "./file";
import { ganeshaConnection } from "./ganesha";
import { localConnection } from "./local";
import { absentForm, moduleForm } from "./module-form";
import { knownModules, outlinesOf, type ModuleOutline } from "./modules";
import { nineConnection } from "./nine";
import { s3Connection } from "./s3";
import { upcloudConnection } from "./upcloud";

/** Every workspace has a connection of this name and provider. */
export const BUILT_IN = localConnection.provider;

/** The built-in ones. */
export const connectionForms = [
  localConnection,
  s3Connection,
  ganeshaConnection,
  upcloudConnection,
  nineConnection,
  fileConnection,
];

const moduleForms = new WeakMap<ModuleOutline, ConnectionForm>();

function formOfModule(outline: ModuleOutline): ConnectionForm {
  const form = moduleForms.get(outline) ?? moduleForm(outline);
  moduleForms.set(outline, form);
  return form;
}

/** With those of the modules that work. */
export function allConnectionForms(): ConnectionForm[] {
  return [...connectionForms, ...outlinesOf().map(formOfModule)];
}

export function providerOption(form: ConnectionForm) {
  return { value: form.provider, label: form.title, hint: form.description };
}

/** A stored name may be that of a module which has gone, so any name has one. */
export function connectionFormFor(provider: string): ConnectionForm {
  const builtIn = connectionForms.find((form) => form.provider === provider);
  if (builtIn) return builtIn;
  const outline = knownModules().get(provider);
  return outline ? formOfModule(outline) : absentForm(provider);
}

/** Nothing if the provider does not offer the kind. */
export function supportFor(
  provider: string,
  { kind, custom }: { kind: string; custom?: boolean },
): Support | undefined {
  const { kinds, customKinds, module } = connectionFormFor(provider);
  if (custom && !module) return customKinds;
  return Object.hasOwn(kinds, kind) ? kinds[kind] : undefined;
}
