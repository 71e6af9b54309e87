import { isObject, keysOf } from "@/lib/patch/json";
import { group } from "@/lib/schema/containers";
import type { Field } from "@/lib/schema/field";
import type { ResourceForm } from "@/lib/schema/form";
import { optional, password } from "@/lib/schema/inputs";
import { count } from "@/lib/schema/messages";
import { openTable } from "@/lib/schema/open-table";
import { findingsIn } from "./checks";
import { consequences } from "./consequences";
import { effectiveIn, UNKNOWN_SOURCES } from "./effective";
import { FILE_LAYERS, LAYERS, starterSpec, VARIABLES } from "./layers";
import { isSecretText } from "./secrets";
import { unwritable } from "./structure";

const secret = password({ label: "Secret" });

const layers: Record<string, Field> = Object.fromEntries(
  LAYERS.map(({ id, title, purpose }) => [
    id,
    optional(
      openTable({
        label: title,
        help: purpose,
        secretField: (key, text) =>
          isSecretText(key, text) ? secret : undefined,
      }),
    ),
  ]),
);

const root = group(layers, {
  label: "Provisioning configuration",
  rules: [
    (spec) => (isObject(spec) ? unwritable(spec) : []),
    (spec) => (isObject(spec) ? findingsIn(spec, UNKNOWN_SOURCES) : []),
  ],
});

export const provisioningForm: ResourceForm = {
  kind: "provisioning",
  description: "Layered TOML files for dev, test and prod, with placeholders.",
  root,
  sections: [
    {
      id: "layers",
      title: "Layers",
      description: "Edit one layer, and see what an environment ends up with.",
      fields: FILE_LAYERS.map(({ id }) => id),
      drawing: "provisioning-layers",
    },
    {
      id: "variables",
      title: "Variables",
      description: "Environment variables that override every file.",
      fields: [VARIABLES.id],
      drawing: "provisioning-variables",
    },
    {
      id: "compare",
      title: "Compare",
      description: "The environments side by side, with this draft's edits.",
      fields: [],
      drawing: "provisioning-comparison",
    },
  ],
  initial: starterSpec,
  summarize(spec) {
    const used = LAYERS.filter(({ id }) => keysOf(spec[id]).length > 0);
    const { entries } = effectiveIn(spec, "prod");
    return `${count(used.length, "layer")}, ${count(entries.length, "key")} in prod`;
  },
  labels: () => [],
  consequences,
  checks: () => [],
  tools: () => import("./tools"),
  loadFiles: () => import("./files"),
};
