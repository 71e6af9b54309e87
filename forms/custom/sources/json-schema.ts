import { isObject, member, type JsonObject } from "@/lib/patch/json";
import { FILE_FORMATS } from "@/lib/formats/file-format";
import type { Report, Translation } from "./report";
import { refuseOtherDocuments, type SourceFile } from "./source-file";

/** A configuration file may have `$schema` too, to name its own schema. */
export function isJsonSchema(value: JsonObject): boolean {
  const { $schema, $ref, type, properties } = value;
  if (typeof $schema === "string") return $schema.includes("json-schema.org");
  return (
    type === "object" ||
    typeof $ref === "string" ||
    ["allOf", "oneOf", "anyOf"].some((key) => Array.isArray(value[key])) ||
    (isObject(properties) &&
      Object.values(properties).some((property) =>
        ["type", "$ref", "enum"].some((key) => member(property, key)),
      ))
  );
}

export function fromJsonSchema(file: SourceFile, report: Report): Translation {
  refuseOtherDocuments(file, report);
  const { value: schema, placeOf } = file;
  const wanted = schema["x-file-format"] ?? "yaml";
  const format = FILE_FORMATS.find((other) => other === wanted);
  if (!format) {
    const message = "Use `yaml`, `toml` or `json` as the file format.";
    report.error(placeOf(["x-file-format"]), message);
  }
  return { schema, format: format ?? "yaml", placeOf };
}
