import { FileCode, LayoutTemplate, Puzzle, Route } from "lucide-react";
import type { ExtensionName, Source } from "@/lib/extensions/extension";
import { listed } from "@/lib/schema/messages";
import type { Listing } from "@/lib/server/extensions/schemas";

export const TYPES = {
  blueprint: { one: "Blueprint", many: "Blueprints", Icon: Route },
  component: { one: "Component", many: "Components", Icon: Puzzle },
  form: { one: "Form", many: "Forms", Icon: FileCode },
  template: { one: "Template", many: "Templates", Icon: LayoutTemplate },
};

export const SOURCES = {
  user: { label: "Your own", whose: "your own" },
  workspace: { label: "Workspace", whose: "the workspace's" },
  instance: { label: "Folder", whose: "the one in the extensions folder" },
  "built-in": { label: "Built in", whose: "the built-in one" },
};

export const TARGETS = { workspace: "the workspace", user: "my own" };

export type Address = ExtensionName & { source: Source };

/** For pages and routes alike. A broken file can have any name. */
export const segmentsFor = ({ source, type, name }: Address) => [
  "extensions",
  source,
  type,
  encodeURIComponent(name),
];

export const shadowing = (sources: Source[]) =>
  sources.length > 0
    ? `Shadows ${listed(sources.map((source) => SOURCES[source].whose))}.`
    : undefined;

/** How it stands among the others of its name, if there is anything to say. */
export function standingOf({ state, used, shadows }: Listing) {
  if (state === "in-use") return shadowing(shadows);
  return used
    ? `In its place, you get ${SOURCES[used].whose}.`
    : "Nothing is used in its place.";
}
