import { isObject, type Json } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { initialValue, type Finding } from "@/lib/schema/field";
import type { ResourceForm } from "@/lib/schema/form";
import type { FormDefinition } from "./definition";
import { drawRoot } from "./fields/draw";
import { SECRET } from "./fields/json";
import { labelsOf, summarize } from "./overview";
import type { Schema } from "./schema/schema";
import { rootSecrecy, secretTexts } from "./secrets";
import { sectionsOf } from "./sections";
import type { Fault } from "./validation/fault";
import { toFindings } from "./validation/findings";
import { groupBy } from "@/lib/patch/group-by";

/** The fields of a schema. They check nothing: `faultsOf` judges the whole. */
export function judgedForm(
  { kind, title, description, format }: FormDefinition,
  schema: Schema,
  faultsOf: (spec: Json) => Fault[],
): ResourceForm {
  const drawn = drawRoot(schema, title).root;
  const judge = (spec: Json) => toFindings(drawn, spec, faultsOf(spec));

  /** Each secret's field says what is wrong with it where it stands. */
  function findSecrets(spec: Json) {
    let findings: Map<string, Finding[]> | undefined;
    const findingsAt = (pointer: string) => {
      findings ??= groupBy(judge(spec), ({ path = [] }) => toPointer(path));
      return (findings.get(pointer) ?? []).map(({ message }) => ({ message }));
    };
    return [...secretTexts(rootSecrecy(schema), spec)].map((secret) => ({
      ...secret,
      field: { ...SECRET, judge: () => findingsAt(toPointer(secret.path)) },
    }));
  }

  const root = { ...drawn, judge, ...(schema.hasSecrets && { findSecrets }) };
  return {
    kind,
    description,
    custom: true,
    format,
    root,
    sections: sectionsOf(schema, root),
    initial() {
      const spec = initialValue(root);
      return isObject(spec) ? spec : {};
    },
    summarize: (spec) => summarize(root, spec),
    labels: (spec) => labelsOf(root, spec),
    consequences: () => [],
    checks: () => [],
  };
}
