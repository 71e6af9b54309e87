import * as z from "zod";
import { group, keyValueMap } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { singleSection } from "@/lib/schema/form";
import { optional, text } from "@/lib/schema/inputs";

/** The workspace's own settings give these. */
const BUILT_IN_NAMES = ["name", "provider", "region"];

const valueSchema = z.string().max(4096);

function* notBuiltIn(name: string): Iterable<Finding> {
  if (!BUILT_IN_NAMES.includes(name)) return;
  yield {
    message: `${literal(`workspace.${name}`)} is built in. Choose another name.`,
  };
}

function names(
  settings: { label: string; rowLabel: string; help: string },
  rules: (typeof notBuiltIn)[] = [],
) {
  const schema = z
    .string()
    .max(128)
    .regex(/^[\w-]*$/, "Use only letters, digits, `_` and `-`.");
  return optional(
    keyValueMap({
      ...settings,
      max: 200,
      emptyText: "None.",
      key: text({ label: "Name", mono: true, schema, rules }),
      value: text({
        label: "Value",
        mono: true,
        blank: true,
        initial: "",
        schema: valueSchema,
      }),
    }),
  );
}

const single = (label: string, placeholder: string) =>
  optional(text({ label, placeholder, mono: true, schema: valueSchema }));

export const variablesForm = singleSection(
  group(
    {
      env: names({
        label: "Environment variables",
        rowLabel: "Variable",
        help: "For `{{env.NAME}}`.",
      }),
      workspace: names(
        {
          label: "Workspace values",
          rowLabel: "Workspace value",
          help: "For `{{workspace.NAME}}`. `name`, `provider` and `region` are built in.",
        },
        [notBuiltIn],
      ),
      git: optional(
        group(
          {
            branch: single("Branch", "main"),
            commit: single("Commit", "4f2a9c1"),
          },
          {
            label: "Git",
            help: "For `{{git.branch}}` and `{{git.commit}}`.",
            empty: {},
          },
        ),
      ),
      system: optional(
        group(
          {
            hostname: single("Hostname", "deploy-1"),
            platform: single("Platform", "linux"),
            arch: single("Architecture", "x86_64"),
          },
          {
            label: "System",
            help: "For `{{system.hostname}}`, `{{system.platform}}` and `{{system.arch}}`.",
            empty: {},
          },
        ),
      ),
    },
    { label: "Variables" },
  ),
);
