import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { group } from "@/lib/schema/containers";
import type { Finding, ValueOf } from "@/lib/schema/field";
import { singleSection, type Section } from "@/lib/schema/form";
import { optional, picker, select, text, toggle } from "@/lib/schema/inputs";
import { BUILT_IN, connectionForms, providerOption } from "../connections";
import { email, newPassword } from "./credentials";
import { regionName } from "./names";

const regionsOf = ({ provider }: JsonObject) =>
  connectionForms.find((form) => form.provider === provider)?.regions ?? [];

const fields = {
  name: text({
    label: "Workspace name",
    help: "3 to 32 lower-case letters, digits and hyphens. It appears in URLs.",
    placeholder: "platform-team",
    mono: true,
    schema: z
      .string()
      .min(3)
      .max(32)
      .regex(
        /^[a-z0-9-]*$/,
        "Use only lower-case letters, digits and hyphens.",
      ),
  }),
  provider: select({
    label: "Provider",
    help: "Where your first resources live. You can connect others later.",
    initial: BUILT_IN,
    options: connectionForms.map(providerOption),
  }),
  region: optional(
    picker({
      label: "Region",
      help: "New connections and resources of this provider start with it.",
      options: regionsOf,
      custom: true,
      when: (siblings) => regionsOf(siblings).length > 0,
      schema: regionName,
    }),
  ),
  monitoring: optional(
    toggle({
      label: "Monitoring",
      help: "Check regularly whether anything was changed outside Formwork.",
      initial: true,
    }),
  ),
  samples: optional(
    toggle({
      label: "Start with sample resources",
      help: "A bucket and a set of file shares to try the forms on. They are only local files.",
      initial: true,
    }),
  ),
};

function* regionFindings(workspace: JsonObject): Iterable<Finding> {
  const regions = regionsOf(workspace).map((region) => region.value);
  const { region } = workspace;
  if (typeof region !== "string" || regions.length === 0) return;
  if (!regions.includes(region)) {
    const message =
      "This is not a region that Formwork knows for this provider.";
    yield { path: ["region"], message, severity: "warning" };
  }
}

const workspaceStep: Section = {
  id: "workspace",
  title: "Workspace",
  description: "A workspace holds a team's connections and resources.",
  fields: ["name", "provider", "region"],
};

const optionsStep: Section = {
  id: "options",
  title: "Options",
  fields: ["monitoring", "samples"],
};

export const workspaceForm = {
  root: group(fields, { label: "Workspace", rules: [regionFindings] }),
  sections: [workspaceStep, optionsStep],
};

export type NewWorkspace = ValueOf<typeof workspaceForm.root>;

/** The first run also creates the instance's administrator. */
export const setupForm = {
  root: group(
    { ...fields, email, password: newPassword("Password") },
    { label: "Set-up", rules: [regionFindings] },
  ),
  sections: [
    workspaceStep,
    {
      id: "administrator",
      title: "Administrator",
      description: "You will sign in with these. No mail is sent.",
      fields: ["email", "password"],
    },
    optionsStep,
  ],
};

export const workspaceSettingsForm = singleSection(
  group({ monitoring: fields.monitoring }, { label: "Settings" }),
);
