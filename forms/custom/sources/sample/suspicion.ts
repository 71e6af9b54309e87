import type { FormSource } from "../source";

const DEFINITION_SIGNS = [
  /json-schema\.org|\bkind"?: *"?CustomResourceDefinition/,
  /\btype["']? *: *["']?object\b/,
  /(\$ref|\b(all|one|any)Of)["']? *:/,
  /^(\{ *| {0,2}")?"?properties"? *:\s[^]{0,200}\b(type|enum)"? *:/m,
  /^ *\[\[(elements|fields|items)\]\][^]{0,500}^ *type *=/m,
];

/** Goes by the text alone, since a source that is being typed does not parse. */
export function mayHoldSample({ files, type }: FormSource): boolean {
  if (type === "sample") return true;
  return Object.entries(files).some(
    ([name, text]) =>
      text.trim() !== "" &&
      !name.endsWith("constraints.toml") &&
      !DEFINITION_SIGNS.some((sign) => sign.test(text)),
  );
}
