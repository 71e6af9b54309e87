import { shellWord } from "@/lib/formats/shell";
import { keysOf, type JsonObject } from "@/lib/patch/json";
import { memberShape, same } from "@/lib/patch/shape";
import { literal } from "@/lib/schema/describe";
import type { Context } from "@/lib/schema/field";
import { bucketForm } from "..";
import { s3apiFile } from "./s3api-file";

/** The policy goes last, because it may take away the right to set the rest. */
const COMMANDS = [
  ["versioning", "put-bucket-versioning", "--versioning-configuration"],
  ["tags", "put-bucket-tagging", "--tagging"],
  ["cors", "put-bucket-cors", "--cors-configuration"],
  [
    "lifecycle",
    "put-bucket-lifecycle-configuration",
    "--lifecycle-configuration",
  ],
  ["policy", "put-bucket-policy", "--policy"],
] as const;

const HEADER = `#!/bin/sh
# Each command replaces that whole setting.
# A setting that is not here stays as it is.
`;

/** Linux's limit on one argument. */
const MAX_ARGUMENT_BYTES = 128 * 1024;

export function writeCommands(spec: JsonObject, { name }: Context) {
  const warnings = keysOf(spec)
    .filter((key) => !COMMANDS.some(([part]) => part === key))
    .map((key) => `No command sets ${literal(key)}, so it was left out.`);

  const commands = COMMANDS.flatMap(([part, command, option]) => {
    // S3 refuses an empty list of rules.
    const shape = memberShape(bucketForm.root.shape, part);
    if (same(shape, spec[part], undefined)) return [];

    const json = s3apiFile(spec, part).trimEnd();
    // Servers count a policy's indentation towards its limit of 20 KB.
    const argument =
      json.length > 10_000 ? JSON.stringify(JSON.parse(json)) : json;
    if (new TextEncoder().encode(argument).length >= MAX_ARGUMENT_BYTES) {
      warnings.push(
        `The argument of ${literal(command)} is too long for Linux. Export that part as JSON, and pass it as \`file://\` and its name.`,
      );
    }
    return `aws s3api ${command} ${bucketOption(name)} \\\n  ${option} ${shellWord(argument)}\n`;
  });
  return { text: [HEADER, ...commands].join("\n"), warnings };
}

function bucketOption(name: string | undefined): string {
  if (!name)
    return '--bucket "${BUCKET:?Set BUCKET to the name of the bucket}"';
  // On its own, a name that starts with a hyphen would be taken for an option.
  return `--bucket${name.startsWith("-") ? "=" : " "}${shellWord(name)}`;
}
