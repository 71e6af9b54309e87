import { excerpt } from "@/lib/formats/file-error";
import {
  isObject,
  member,
  objectFrom,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { getAt, type Path } from "@/lib/patch/path";
import { listed } from "@/lib/schema/messages";
import type { Report, Translation } from "./report";
import type { SourceDocument, SourceFile } from "./source-file";

const isCrd = ({ value }: SourceDocument) =>
  value.kind === "CustomResourceDefinition";

/** `kubectl get crds -o yaml` wraps them in a list. */
function crdsIn(file: SourceFile): SourceDocument[] {
  return [file, ...file.others]
    .flatMap((document) => {
      const { kind, items } = document.value;
      if (kind !== "List" || !Array.isArray(items)) return [document];
      return items.map((item, index) => ({
        value: isObject(item) ? item : {},
        placeOf: (path: Path) => document.placeOf(["items", index, ...path]),
      }));
    })
    .filter(isCrd);
}

export const holdsCrd = (file: SourceFile) => crdsIn(file).length > 0;

/** The form edits a whole manifest, so that its file can be applied as it is. */
export function fromCrd(
  file: SourceFile,
  report: Report,
  { kind: formName }: { kind: string },
): Translation | undefined {
  const crd = chooseCrd(file, formName, report);
  if (!crd) return undefined;
  const { value, placeOf } = crd;
  const group = getAt(value, ["spec", "group"]);
  const kind = getAt(value, ["spec", "names", "kind"]);
  const { version, path } = chooseVersion(value);
  const given = getAt(value, path);
  if (typeof group !== "string" || typeof kind !== "string" || !version) {
    const message =
      "A CRD needs `spec.group`, `spec.names.kind` and a version.";
    return report.error(placeOf(["spec"]), message);
  }
  if (!isObject(given)) {
    const message = `The version ${excerpt(version)} has no \`openAPIV3Schema\` to make a form from.`;
    return report.error(placeOf(path), message);
  }

  let hasRules = false;
  const converted = toJsonSchema(given, [], (at) => {
    const message =
      "Only the cluster checks `x-kubernetes-validations`, here and further on.";
    if (!hasRules) report.warn(placeOf([...path, ...at]), message);
    hasRules = true;
  });
  const namespaced = getAt(value, ["spec", "scope"]) !== "Cluster";
  return {
    schema: asManifest(converted, `${group}/${version}`, kind, namespaced),
    format: "yaml",
    placeOf: (within) => placeOf([...path, ...within]),
  };
}

function chooseCrd(file: SourceFile, formName: string, report: Report) {
  const crds = crdsIn(file);
  const [first, second] = crds;
  if (!first) {
    const message = "This holds no `kind: CustomResourceDefinition`.";
    return report.error(file.placeOf(["kind"]), message);
  }
  if (!second) return first;

  const namesOf = ({ value }: SourceDocument) =>
    ["kind", "singular", "plural"].map((key) =>
      String(getAt(value, ["spec", "names", key]) ?? "").toLowerCase(),
    );
  const wanted = formName.replace(/[-_]/g, "");
  const named = crds.find((crd) => namesOf(crd).includes(wanted));
  const names = crds.slice(0, 20).map((crd) => excerpt(namesOf(crd)[0] ?? ""));
  const message = `This file defines ${listed(names)}. Name the form after one of them, or remove the others.`;
  return named ?? report.error(second.placeOf([]), message);
}

/** The storage version if it is served, or else the first that is. */
function chooseVersion(crd: JsonObject) {
  const listed = getAt(crd, ["spec", "versions"]);
  const versions = Array.isArray(listed) ? listed : [];
  const served = versions.filter((item) => member(item, "served") !== false);
  const chosen =
    served.find((item) => member(item, "storage")) ?? served[0] ?? versions[0];
  const name = member(chosen, "name") ?? getAt(crd, ["spec", "version"]);

  const index = versions.findIndex((item) => item === chosen);
  const own = ["spec", "versions", index, "schema", "openAPIV3Schema"];
  // In v1beta1, all versions may share one schema.
  const shared = ["spec", "validation", "openAPIV3Schema"];
  return {
    version: typeof name === "string" ? name : undefined,
    path: !getAt(crd, own) && getAt(crd, shared) ? shared : own,
  };
}

/** OpenAPI 3.0 spells a few things in its own way. */
function toJsonSchema(
  given: JsonObject,
  path: Path,
  onRules: (path: Path) => void,
): JsonObject {
  const convert = (child: Slot, ...keys: Path): Json =>
    isObject(child)
      ? toJsonSchema(child, [...path, ...keys], onRules)
      : (child ?? null);
  const { nullable, example, externalDocs, ...schema } = given;
  const rules = "x-kubernetes-validations";
  if (schema[rules]) onRules([...path, rules]);

  if (isObject(schema.properties)) {
    schema.properties = objectFrom(
      Object.entries(schema.properties).map(([key, child]) => [
        key,
        convert(child, "properties", key),
      ]),
    );
  }
  for (const key of ["items", "additionalProperties", "not"]) {
    if (key in schema) schema[key] = convert(schema[key], key);
  }
  for (const key of ["allOf", "anyOf", "oneOf"]) {
    const parts = schema[key];
    if (Array.isArray(parts))
      schema[key] = parts.map((part, index) => convert(part, key, index));
  }

  for (const [flag, bound] of [
    ["exclusiveMinimum", "minimum"],
    ["exclusiveMaximum", "maximum"],
  ] as const) {
    if (typeof schema[flag] !== "boolean") continue;
    schema[flag] = schema[flag] ? schema[bound] : undefined;
  }
  if (schema["x-kubernetes-int-or-string"] && !schema.anyOf) {
    schema.anyOf = [{ type: "integer" }, { type: "string" }];
  }
  if (nullable && typeof schema.type === "string") {
    schema.type = [schema.type, "null"];
  }
  if (example !== undefined) schema.examples = [example];
  return objectFrom(Object.entries(schema));
}

function asManifest(
  schema: JsonObject,
  apiVersion: string,
  kind: string,
  namespaced: boolean,
): JsonObject {
  const fixed = (title: string, value: string) => ({
    title,
    type: "string",
    const: value,
    default: value,
  });
  const texts = { type: "object", additionalProperties: { type: "string" } };
  const head = {
    apiVersion: fixed("API version", apiVersion),
    kind: fixed("Kind", kind),
    metadata: {
      type: "object",
      required: ["name"],
      properties: {
        name: { type: "string", minLength: 1, maxLength: 253 },
        ...(namespaced && { namespace: { type: "string", maxLength: 63 } }),
        labels: texts,
        annotations: texts,
      },
    },
  };
  // The cluster writes the status. A manifest that has one keeps it.
  const isOwn = (key: Json) =>
    key !== "status" && !Object.hasOwn(head, `${key}`);
  const { properties, required } = schema;
  const own = Object.entries(isObject(properties) ? properties : {});
  return {
    title: kind,
    ...schema,
    type: "object",
    required: [
      ...Object.keys(head),
      ...(Array.isArray(required) ? required.filter(isOwn) : []),
    ],
    properties: { ...head, ...objectFrom(own.filter(([key]) => isOwn(key))) },
  };
}
