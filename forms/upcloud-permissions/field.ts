import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { group, list } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Context, Finding, Option } from "@/lib/schema/field";
import { optional, picker, wordToggle } from "@/lib/schema/inputs";
import { providerList } from "@/lib/schema/provider-list";
import {
  describeReach,
  EVERY,
  TAG,
  TARGET_TYPES,
  targetType,
  type Target,
} from "./permission";

const word = z.string().max(256).regex(/^\S+$/, "Leave out the spaces.");

export const user = picker({
  label: "Sub-account",
  schema: word,
  custom: true,
  source: providerList("sub-accounts"),
  rules: [
    // At UpCloud, the permissions go by the main account's name.
    function* (value, { name, live }) {
      if (!live || value !== name) return;
      yield {
        message: `${literal(value)} is the main account, which always has every permission. Choose a sub-account.`,
      };
    },
  ],
});

function wildcardOption({ target_type }: JsonObject): Option[] {
  const noun = targetType(target_type)?.noun ?? "one";
  return [{ value: EVERY, label: `Every ${noun}`, hint: "Future ones too" }];
}

export const targetFields = {
  target_type: picker({
    label: "Target type",
    schema: word,
    custom: true,
    options: TARGET_TYPES.map(({ value, label }) => ({ value, label })),
    rules: [
      function* (value) {
        if (targetType(value)) return;
        yield {
          severity: "warning",
          message: `Formwork does not know the type ${literal(value)}, and passes it on as it is.`,
        };
      },
    ],
  }),
  target_identifier: picker({
    label: "Target",
    help: "Choose one, or type its UUID. For a tag, type its name.",
    schema: word,
    custom: true,
    options: wildcardOption,
    source: (siblings, around) =>
      targetSource(siblings.target_type, around.context),
  }),
};

/** Where to load the targets of a type, for the types that can be listed. */
export function targetSource(type: unknown, context: Context) {
  if (type !== "network" && type !== "object_storage") return undefined;
  const source = providerList("permission-targets", () => ({ type }));
  return source({}, { spec: {}, context });
}

export function* checkIdentifier(target: Target): Iterable<Finding> {
  const { target_type, target_identifier: identifier } = target;
  const type = targetType(target_type);
  if (!type || type.value === TAG || identifier === EVERY) return;

  const path = ["target_identifier"];
  const value = identifier.toLowerCase();
  if (!z.guid().safeParse(identifier).success) {
    yield {
      path,
      message: `Enter the ${type.noun}'s UUID, or \`*\` for every ${type.noun}.`,
    };
  } else if (value !== identifier) {
    yield {
      path,
      message: "UpCloud writes UUIDs in lower case.",
      fix: { label: `Use ${literal(value)}`, value },
    };
  }
}

const storage = wordToggle({
  label: "Attached storages too",
  help: "Extends access to the storages of the tagged servers.",
  values: { on: "yes", off: "no" },
});

const options = group(
  { storage: optional({ ...storage, shape: { type: "value", empty: "no" } }) },
  {
    label: "Options",
    empty: {},
    when: ({ target_type }) => target_type === TAG,
  },
);

export const permission = group(
  { user, ...targetFields, options: optional(options) },
  {
    label: "Permission",
    rules: [checkIdentifier],
    describe: (row) =>
      `${row.user ? literal(row.user) : "Nobody yet"} has access to ${describeReach(row)}`,
  },
);

export const permissions = list(permission, {
  label: "Permissions",
  keys: ["user", "target_type", "target_identifier"],
  jointKeys: true,
  drawing: "permission-grid",
  emptyText: "No sub-account has access to anything.",
});
