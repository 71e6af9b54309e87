/** The built-in providers, and the modules that were loaded at the start. */
import path from "node:path";
import * as z from "zod";
import { connectionFormFor, connectionForms } from "@/forms/connections";
import type { ConnectionForm } from "@/forms/connections/connection-form";
import { knownModules } from "@/forms/connections/modules";
import { sourceProblemSchema } from "@/forms/custom/sources/source";
import { builtInProvider } from "@/lib/providers";
import { moduleProvider, refusingClient } from "@/lib/providers/modules";
import { loadModules, type FoundModule } from "@/lib/providers/modules/load";
import { outlineOf } from "@/lib/providers/modules/manifest";
import type { Provider } from "@/lib/providers/provider";
import { log, logFault } from "../log";
import { settings } from "../settings";
import { singleton } from "../singleton";

const FOLDER = "providers";

const modules = singleton("provider-modules", (): FoundModule[] => []);

export async function loadProviderModules(): Promise<void> {
  const found = await loadModules(
    path.join(/* turbopackIgnore: true */ settings().extensionsDir, FOLDER),
  );
  modules().splice(0, Infinity, ...found);
  knownModules().clear();
  for (const { name, file, faults, working } of found) {
    if (working) knownModules().set(name, outlineOf(working.manifest));
    else log().warn({ file, faults }, "A provider module is broken");
  }
}

export function providerFor(name: string): Provider {
  const builtIn = builtInProvider(name);
  if (builtIn) return builtIn;

  const module = modules().find((m) => m.name === name && m.working)?.working;
  if (module) {
    return moduleProvider(module, (stack) =>
      logFault(stack, `The provider module ${name} failed`),
    );
  }
  const { unavailable = "" } = connectionFormFor(name);
  return {
    connect: () => refusingClient(unavailable),
    needsAdministrator: async () => true,
  };
}

export const providerListingSchema = z.object({
  name: z.string(),
  title: z.string(),
  description: z.string(),
  source: z.enum(["instance", "built-in"]),
  path: z.string().nullable().describe("Its place in the extensions folder."),
  state: z.enum(["in-use", "broken"]),
  kinds: z.array(z.string()).describe("Those that it holds by name."),
  problems: z
    .array(sourceProblemSchema)
    .describe("Why it is broken, or as a warning how it last misbehaved."),
});

export type ProviderListing = z.infer<typeof providerListingSchema>;

function inUse({ provider, title, description, kinds }: ConnectionForm) {
  const wording = { name: provider, title, description };
  return { ...wording, state: "in-use" as const, kinds: Object.keys(kinds) };
}

function toListing(found: FoundModule): ProviderListing {
  const { name, faults, working } = found;
  const file = path.posix.join(FOLDER, found.file);
  const place = { source: "instance", path: file } as const;
  if (working) {
    const { lapse } = working;
    return {
      ...inUse(connectionFormFor(name)),
      ...place,
      problems: lapse ? [{ ...lapse, file, severity: "warning" }] : [],
    };
  }
  return {
    name,
    title: name,
    description: "",
    state: "broken",
    kinds: [],
    ...place,
    problems: faults.map((fault) => ({ ...fault, file, severity: "error" })),
  };
}

export function listProviders(): ProviderListing[] {
  const builtIn = connectionForms.map<ProviderListing>((form) => ({
    ...inUse(form),
    source: "built-in",
    path: null,
    problems: [],
  }));
  return [...modules().map(toListing), ...builtIn];
}
