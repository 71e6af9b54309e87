/**
 * The provider modules that work. The server learns them all as it starts, and
 * a browser learns those that its page needs, from `<ProviderModules>`.
 */
import type { Support } from "@/lib/schema/form";
import type { SettingsSchema } from "@/public/formwork-provider";

/** All of a module that is data. */
export interface ModuleOutline {
  name: string;
  title: string;
  description: string;
  settings: SettingsSchema;
  destination: string[];
  credentials: string[];
  kinds: Record<string, Support>;
}

const KEY = Symbol.for("formwork.provider-modules");
const scope: typeof globalThis & { [KEY]?: Map<string, ModuleOutline> } =
  globalThis;

/** Global, because each of Next's server bundles has its own copy of this file. */
export const knownModules = () =>
  (scope[KEY] ??= new Map<string, ModuleOutline>());

/** The modules among these providers, or else all of them. */
export function outlinesOf(users?: { provider: string }[]): ModuleOutline[] {
  return [...knownModules().values()].filter(
    ({ name }) => users?.some(({ provider }) => provider === name) ?? true,
  );
}
