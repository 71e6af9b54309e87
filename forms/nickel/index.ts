import { readSchema } from "@/forms/custom/schema/read-schema";
import type { JsonType } from "@/forms/custom/schema/schema";
import { roundingWarnings } from "@/lib/formats/large-integers";
import {
  nickelBlock,
  nickelName,
  nickelString,
  nickelValue,
} from "@/lib/formats/nickel";
import type { JsonObject } from "@/lib/patch/json";
import type { ExportFormat } from "@/lib/schema/tools";
import { contractOf, type Contract, type Member } from "./contract";

const CHECKS: Record<JsonType, (std: string) => string> = {
  string: (std) => `${std}.is_string value`,
  number: (std) => `${std}.is_number value`,
  integer: (std) => `(${std}.is_number value && value % 1 == 0)`,
  boolean: (std) => `${std}.is_bool value`,
  array: (std) => `${std}.is_array value`,
  object: (std) => `${std}.is_record value`,
  null: () => "value == null",
};

/** Writes a document under the contract that its JSON Schema gives. */
export function nickelExport(
  schema: () => JsonObject,
  { nested = false } = {},
): ExportFormat {
  return {
    id: "nickel",
    label: "Everything, as Nickel with contracts",
    filename: "spec.ncl",
    write: (document) => ({
      text: writeNickel(schema(), document, nested),
      warnings: roundingWarnings(document),
    }),
  };
}

function writeNickel(
  schema: JsonObject,
  document: JsonObject,
  nested: boolean,
): string {
  const contract = contractOf(readSchema(schema).root, nested);
  // A record's fields are in scope inside it, so one may hide the library.
  const source = JSON.stringify(schema);
  let std = "std";
  while (source.includes(`"${std}"`)) std += "_";

  return [
    ...(std === "std" ? [] : [`let ${std} = std in`]),
    `let Contract = ${writeContract(contract, std)} in\n`,
    `${nickelValue(document)} | Contract\n`,
  ].join("\n");
}

function writeContract(contract: Contract, std: string): string {
  const { values, members, closed, each = {} } = contract;
  const predicate = (test: string) =>
    `${std}.contract.from_predicate (fun value => ${test})`;
  if (values?.length && values.every((value) => typeof value === "string")) {
    const tags = [...new Set(values)].map((value) => `'${nickelName(value)}`);
    return `${std}.contract.Sequence [${std}.enum.TagOrString, [| ${tags.join(", ")} |]]`;
  }
  if (values)
    return predicate(`${std}.array.elem value ${nickelValue(values)}`);

  const types = contract.types?.filter(
    (type) => type !== "integer" || !contract.types?.includes("number"),
  );
  if (!types?.length) return "Dyn";
  if (members) {
    const fields = [...members].map(([key, one]) => writeField(key, one, std));
    return nickelBlock("{}", closed ? fields : [...fields, ".."]);
  }
  switch (types.join()) {
    case "string":
      return "String";
    case "number":
      return "Number";
    case "integer":
      return `${std}.number.Integer`;
    case "boolean":
      return "Bool";
    case "array":
      return `Array ${asArgument(writeContract(each, std))}`;
    case "object":
      return `{ _ | ${writeContract(each, std)} }`;
    default:
      return predicate(types.map((type) => CHECKS[type](std)).join(" || "));
  }
}

const asArgument = (code: string) =>
  code.startsWith("{") || !code.includes(" ") ? code : `(${code})`;

function writeField(key: string, member: Member, std: string): string {
  const { contract, optional, doc } = member;
  return [
    nickelName(key),
    ...(doc ? [`| doc ${nickelString(doc)}`] : []),
    ...(optional ? ["| optional"] : []),
    `| ${writeContract(contract, std).replaceAll("\n", "\n  ")}`,
  ].join("\n  ");
}
