import { projectConfigForm } from "@/forms/deploio";
import { literal } from "@/lib/schema/describe";
import type { ObservedTable } from "@/lib/providers/observation";
import type { Driver } from "@/lib/providers/provider";
import type { Api } from "../api";
import { objectDriver } from "../object-driver";
import { APPLICATION, PROJECT_CONFIG, type NineObject } from "../objects";
import { overrides } from "./effective";
import { projectInheritance } from "./inheritance";
import { sensitiveValues, settingsOf, storedSettings } from "./settings";

export function projectConfigDriver(api: Api): Driver {
  const driver = objectDriver(api, {
    type: PROJECT_CONFIG,
    shape: projectConfigForm.root.shape,
    toSpec: settingsOf,
    toStored: storedSettings,
    secretsIn: sensitiveValues,
    observe: async (object) => ({
      facts: [{ label: "Project", value: literal(api.project) }],
      tables: [reach(object, await api.list(APPLICATION))],
    }),
  });
  return {
    ...driver,
    // A project has at most one, which has its name.
    idOfNew: () => api.project,
    inheritance: () => projectInheritance(api),
  };
}

function reach(config: NineObject, applications: NineObject[]): ObservedTable {
  return {
    id: "applications",
    title: "Applications in this project",
    description: "A repository's `.deploio.yaml` may override more.",
    columns: ["Application", "Overrides"],
    rows: applications.map((application) => [
      literal(application.metadata.name),
      overrides(settingsOf(config).config, settingsOf(application).config).join(
        ", ",
      ) || "Nothing",
    ]),
    emptyText: "No applications yet.",
  };
}
