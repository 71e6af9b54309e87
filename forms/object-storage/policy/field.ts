import * as z from "zod";
import { refusePrefix } from "@/forms/bucket/policy/grant";
import {
  normalizePolicy,
  normalizeStatement,
} from "@/forms/bucket/policy/normalize";
import { capitalized } from "@/forms/bucket/wording";
import { unusedName } from "@/forms/file-storage/names";
import { textAt } from "@/forms/loose-spec";
import type { Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { group, list, projection } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { optional, picker, select, text } from "@/lib/schema/inputs";
import { bucketNameSchema, policyNameSchema } from "../names";
import { namedRows } from "../spec";
import { BUILT_IN } from "./built-in";
import { describeDocument, describeStatement } from "./describe";
import { documentOf, readGrid, recognize, writeGrid } from "./grid";
import { presets } from "./presets";
import { documentRules, documentSchema } from "./rules";

// The document's rules check each statement's members.
const statement = group(
  {},
  {
    label: "Statement",
    atomic: true,
    describe: (statement) => capitalized(describeStatement(statement)),
    normalize: normalizeStatement,
  },
);

const stored = group(
  {
    Statement: optional(
      list(statement, { label: "Statements", keys: ["Sid"] }),
    ),
  },
  {
    label: "Document",
    initial: documentOf(),
    normalize: normalizePolicy,
    rules: documentRules,
  },
);

function* usablePrefix(prefix: string): Iterable<Finding> {
  const message = refusePrefix(prefix);
  if (message) yield { message };
}

const grant = group(
  {
    bucket: picker({
      label: "Bucket",
      options: (_, { spec }) =>
        [...namedRows(spec, "buckets").keys()].map((value) => ({ value })),
      custom: true,
      schema: bucketNameSchema,
    }),
    access: select({
      label: "Access",
      initial: "read",
      options: [
        { value: "read", label: "Read-only" },
        { value: "write", label: "Read and write" },
      ],
    }),
    prefix: optional(
      text({
        label: "Prefix",
        placeholder: "All objects",
        mono: true,
        rules: [usablePrefix],
      }),
    ),
  },
  { label: "Grant" },
);

const shown = list(grant, {
  label: "Grants",
  help: "Writing includes deleting. Statements that this grid cannot express stay as they are; the JSON shows them all.",
  display: "grid",
  emptyText: "No grants on single buckets.",
});

function locate([, index, key]: Path, document: Slot): Path {
  const row = recognize(document).found.findIndex(
    ({ listing, objects }) => index === listing || index === objects,
  );
  return row >= 0 && key === "Resource" ? [row, "bucket"] : [];
}

const document = projection(
  { ...stored, schema: documentSchema.meta({ title: stored.label }) },
  { shown, read: readGrid, write: writeGrid, locate, jsonLabel: "Policy JSON" },
);

function* notBuiltIn(name: string): Iterable<Finding> {
  if (!BUILT_IN.has(name)) return;
  yield {
    message:
      "A built-in policy has this name, and can be attached as it is. Choose another for your own.",
  };
}

const description = text({
  label: "Description",
  help: "It cannot be changed later.",
  schema: z.string().max(1000),
  immutable:
    "UpCloud cannot change a policy's description. Keep it, or give the policy another name to replace it.",
});

const policy = group(
  {
    name: text({
      label: "Name",
      placeholder: "assets-read-only",
      mono: true,
      schema: policyNameSchema,
      rules: [notBuiltIn],
    }),
    description: optional({
      ...description,
      shape: { type: "value", empty: "" },
    }),
    document,
  },
  {
    label: "Policy",
    describe: ({ name, document }) =>
      `${name ? literal(name) : "Unnamed policy"} ${describeDocument(document)}`,
  },
);

export const policies = optional(
  list(policy, {
    label: "Policies",
    keys: ["name"],
    emptyText:
      "No policies of your own. The built-in ones apply to every bucket; add one to grant less.",
    presets,
    completeRow(row, others) {
      const name = textAt(row, "name");
      return name ? { ...row, name: unusedName(name, others) } : row;
    },
  }),
);
