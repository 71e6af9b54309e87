import { equal, type Json, type Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { group, list, projection } from "@/lib/schema/containers";
import type { Context, Finding } from "@/lib/schema/field";
import { optional, select, text, toggle } from "@/lib/schema/inputs";
import { rowsAt } from "../members";
import { policyRules, policySchema } from "./checks";
import { describeStatement } from "./describe";
import { refusePrefix, refusePrincipal } from "./grant";
import { readGrid, recognize, toGrant, VERSION, writeGrid } from "./grid";
import { normalizePolicy, normalizeStatement } from "./normalize";

const label = "Bucket policy";

// The policy's rules check each statement's members: only they see a lone
// statement as it was given, outside a list.
const statement = group(
  {},
  {
    label: "Statement",
    atomic: true,
    describe: describeStatement,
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
    label,
    normalize: normalizePolicy,
    empty: { Version: VERSION, Statement: [] },
    rules: policyRules,
  },
);

function refusing(refuse: (text: string) => string | undefined) {
  return (text: string): Finding[] => {
    const message = refuse(text);
    return message ? [{ message }] : [];
  };
}

const grant = group(
  {
    principal: text({
      label: "Principal",
      placeholder: "arn:aws:iam::123456789012:user/deploy",
      mono: true,
      splitsIntoRows: true,
      rules: [refusing(refusePrincipal)],
    }),
    role: select({
      label: "Role",
      initial: "reader",
      options: [
        { value: "reader", label: "Reader", hint: "Lists and downloads" },
        { value: "writer", label: "Writer", hint: "Also uploads and deletes" },
      ],
    }),
    prefix: optional(
      text({
        label: "Prefix",
        placeholder: "All objects",
        mono: true,
        rules: [refusing(refusePrefix)],
      }),
    ),
  },
  { label: "Grant" },
);

const shown = group(
  {
    publicRead: toggle({
      label: "Public read",
      help: "Anyone who knows an object's address can download it, without signing in.",
    }),
    grants: list(grant, {
      label: "Grants",
      help: "Statements that this grid cannot express stay as they are, and may allow or deny more. The JSON shows them all.",
      display: "grid",
      emptyText: "No grants.",
      rules: [distinctGrants],
    }),
  },
  { label, rules: [bucketIsNamed] },
);

export const policy = projection(
  { ...stored, schema: policySchema.meta({ title: label }) },
  { shown, read: readGrid, write: writeGrid, locate, jsonLabel: "Policy JSON" },
);

function* distinctGrants(rows: Json[]): Iterable<Finding> {
  const seen = new Set<string>();
  for (const [index, grant] of rows.map(toGrant).entries()) {
    if (!grant) continue;
    const identity = `${grant.principal} ${grant.prefix ?? ""}`;
    if (seen.has(identity)) {
      yield {
        path: [index, "principal"],
        message:
          "Another row has this principal and prefix. Keep one: a writer can also read.",
      };
    }
    seen.add(identity);
  }
}

function* bucketIsNamed(grid: Json, { name }: Context): Iterable<Finding> {
  if (name !== undefined || equal(grid, readGrid(undefined, {}))) return;
  yield {
    message: "Name the bucket first: each statement has to refer to it.",
  };
}

/** Only a grant's prefix can be at fault once it has become statements. */
function locate(
  [, index, key]: Path,
  policy: Slot,
  grid: Slot,
  context: Context,
): Path {
  const { grants } = recognize(policy, context);
  const found = grants.find(({ objects }) => objects === index);
  if (!found || key !== "Resource") return [];
  const row = rowsAt(grid, "grants").findIndex((row) =>
    equal(toGrant(row), found.grant),
  );
  return row < 0 ? [] : ["grants", row, "prefix"];
}
