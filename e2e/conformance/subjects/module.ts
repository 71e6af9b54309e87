import path from "node:path";
import { parse } from "yaml";
import { startFlagpole } from "@/e2e/fakes/flagpole";
import { GUIDE_FORM, GUIDE_MODULE, writeFiles } from "@/e2e/provider-guide";
import { loadProviderModules } from "@/lib/server/connections/providers";
import { edited, type Open, type Subject } from "../subject";

const open: Open = async (name, { onTestFinished }) => {
  const fake = await startFlagpole();
  onTestFinished(fake.close);
  return {
    settings: fake.settings,
    read: async () => structuredClone(fake.apps.get(name)),
    editOutside: async (edit) =>
      fake.apps.set(name, edited(fake.apps.get(name), edit)),
    writes: async () => fake.writes,
    async sabotage() {
      fake.freeze = "Flags are frozen.";
      return () => (fake.freeze = undefined);
    },
  };
};

/** The example of docs/guides/add-a-provider.md. */
export const moduleSubject: Subject = {
  provider: "flagpole",
  stepwise: true,
  sample: {
    kind: "feature-flags",
    schema: parse(GUIDE_FORM),
    spec: () => ({
      owner: "web",
      flags: [
        { name: "search", percent: 10 },
        { name: "checkout", percent: 0 },
      ],
    }),
    mine: ({ flags }) => (flags[0].percent = 50),
    theirs: ({ flags }) => (flags[1].percent = 5),
    clashing: ({ flags }) => (flags[0].percent = 100),
    further: (spec) => (spec.owner = "data"),
  },
  async prepare(dataDir) {
    const folder = path.join(dataDir, "extensions/providers");
    await writeFiles(folder, { "flagpole.mjs": GUIDE_MODULE });
    await loadProviderModules();
    return open;
  },
};
