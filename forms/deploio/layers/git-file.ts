/** Reads a `.deploio.yaml`, whose top-level keys are those of `config`. */
import { rowsAt, textAt } from "@/forms/loose-spec";
import { isScalar, spelledText } from "@/lib/formats/conform";
import {
  excerpt,
  FileError,
  ImportError,
  type Warn,
} from "@/lib/formats/file-error";
import { faultsOf, importFile } from "@/lib/formats/import-file";
import {
  itemsOf,
  membersOf,
  offsetAt,
  toJson,
  type Tree,
} from "@/lib/formats/tree";
import { readYaml } from "@/lib/formats/yaml";
import { equal, isObject, type JsonObject } from "@/lib/patch/json";
import { childField, type Field } from "@/lib/schema/field";
import { listed } from "@/lib/schema/messages";
import { validate } from "@/lib/schema/validate";
import { looksSecret } from "../checks";
import { config } from "../config";
import { isSensitive } from "../variables";
import { maskVariable, SETTINGS } from "./preset";

export const GIT_FILE = ".deploio.yaml";

const MAX_BYTES = 200_000;

/** Throws an `ImportError`. What it gives holds the value of no secret. */
export function readGitFile(bytes: Uint8Array): {
  config: JsonObject;
  warnings: string[];
} {
  if (bytes.length > MAX_BYTES) {
    const message = `This is over 200 kB. Choose the repository's \`${GIT_FILE}\`.`;
    throw new ImportError(message);
  }
  const { spec, warnings } = importFile(
    config,
    ({ text, warn }) => ({ tree: readSettings(text, warn) }),
    { bytes, filename: GIT_FILE },
  );
  const env = rowsAt(spec, "env").map((row) =>
    looksSecret(row)
      ? { name: textAt(row, "name"), sensitive: true }
      : maskVariable(row),
  );
  return { config: env.length > 0 ? { ...spec, env } : spec, warnings };
}

function readSettings(text: string, warn: Warn): Tree {
  const file = readYaml(text);
  if (!SETTINGS.some((key) => membersOf(file).has(key))) {
    const keys = listed(SETTINGS.slice(0, 5).map(excerpt));
    const message = `This has none of Deploio's settings, such as ${keys}, at its top level.`;
    throw new FileError(message, file.offset ?? 0);
  }
  const tree = withoutStrays(config, file, warn);
  for (const row of itemsOf(membersOf(tree).get("env"))) {
    readVariable(row, warn);
  }
  refuseMalformed(tree);
  return tree;
}

/** Unlike an import, this respells no key: Deploio would not know it either. */
function withoutStrays(shown: Field, tree: Tree, warn: Warn): Tree {
  const field = shown.widget === "projection" ? shown.stored : shown;
  if (field.widget === "list" && Array.isArray(tree.value)) {
    const value = tree.value.map((row) => withoutStrays(field.row, row, warn));
    return { ...tree, value };
  }
  if (field.widget !== "group" || !(tree.value instanceof Map)) return tree;

  const value = new Map<string, Tree>();
  for (const [key, part] of tree.value) {
    const child = childField(field, key);
    if (!child) {
      const message = `${excerpt(key)} is not a setting that Formwork knows, and was left out.`;
      warn(message, part.offset);
    } else if (part.value !== null) {
      value.set(key, withoutStrays(child, part, warn));
    }
  }
  return { ...tree, value };
}

/** A value is text as it was written, whatever YAML would make of it. */
function readVariable(row: Tree, warn: Warn): void {
  const given = membersOf(row).get("value") ?? { value: "" };
  if (isScalar(given)) {
    membersOf(row).set("value", { ...given, value: spelledText(given) });
  }
  const variable = toJson(row);
  if (isSensitive(variable) || !looksSecret(variable)) return;
  const message = `${excerpt(textAt(variable, "name"))} looks like a secret, so its value was not kept.`;
  warn(message, row.offset);
}

/** A value that only breaks a limit is kept, and `importFile` warns of it. */
function refuseMalformed(tree: Tree): void {
  const settings = toJson(tree);
  const issue = validate(config, settings, {}).find((one) => one.malformed);
  if (!issue || !isObject(settings)) return;
  const { message } =
    faultsOf(config, settings).find(({ path }) =>
      equal([...path], [...issue.path]),
    ) ?? issue;
  throw new FileError(message, offsetAt(tree, issue.path));
}
