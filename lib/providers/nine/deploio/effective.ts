/** What comes of a configuration's layers. */
import { config } from "@/forms/deploio/config";
import { describeVariable } from "@/forms/deploio/variables";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { isObject, member, type Slot } from "@/lib/patch/json";
import { describeValue, literal } from "@/lib/schema/describe";
import type { ObservedTable } from "@/lib/providers/observation";
import { forProvider, type NineObject } from "../objects";
import { sensitiveVariables } from "./settings";

const ORIGINS = new Map([
  ["application", "This application"],
  ["git", "`.deploio.yaml`"],
  ["project", "The project"],
  ["organization", "The organisation"],
  ["default", "Deploio's default"],
]);

/** Leaves out settings that Formwork does not know, since they may be secret. */
export function effectiveConfiguration(
  application: NineObject,
  release: NineObject | undefined,
): ObservedTable {
  const configuration = release && forProvider(release).configuration;
  const secrets = sensitiveVariables(forProvider(application)).map((row) =>
    textAt(row, "name"),
  );
  // A release may be older than the choice to make a variable secret.
  const masked = (variable: Slot) =>
    isObject(variable) && secrets.includes(textAt(variable, "name"))
      ? { ...variable, sensitive: true }
      : variable;

  const rows = Object.entries(config.fields).flatMap(([key, field]) => {
    const entries = [member(configuration, key) ?? []].flat();
    const described = field.widget === "list" ? field.row : field;
    return entries.map((entry) => {
      // Nine's documentation shows a size as `{size, origin}`.
      const value = member(entry, "value") ?? member(entry, key);
      const origin = textAt(entry, "origin");
      return [
        described.label,
        key === "env"
          ? describeVariable(masked(value))
          : describeValue(described, value),
        ORIGINS.get(origin) ?? (origin || "Not given"),
      ];
    });
  });
  return {
    id: "configuration",
    title: "Effective configuration",
    description:
      "What the latest release runs with, and where each value was set.",
    columns: ["Setting", "Value", "Set by"],
    rows,
    emptyText: "There is no release to show yet.",
  };
}

/** The settings and variables of `weaker` that `stronger` sets too. */
export function overrides(weaker: Slot, stronger: Slot): string[] {
  const settings = Object.entries(config.fields)
    .filter(([, field]) => field.widget !== "list")
    .filter(([key]) =>
      [weaker, stronger].every((one) => member(one, key) !== undefined),
    )
    .map(([, field]) => field.label);
  const names = (layer: Slot) =>
    rowsAt(layer, "env").map((row) => textAt(row, "name"));
  const variables = names(weaker).filter((name) =>
    names(stronger).includes(name),
  );
  return [...settings, ...variables.map(literal)];
}
