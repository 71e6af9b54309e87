import { group } from "@/lib/schema/containers";
import { singleSection, type ResourceForm } from "@/lib/schema/form";
import type { FormDefinition } from "./definition";

/** The form as a browser draws it. Only `exactForm` has the last word on a spec. */
export function customForm(definition: FormDefinition): ResourceForm {
  const { kind, title, description, format } = definition;
  return {
    ...singleSection(group({}, { label: title })),
    kind,
    description,
    custom: true,
    format,
    initial: () => ({}),
    summarize: () => "",
    labels: () => [],
    consequences: () => [],
    checks: () => [],
  };
}
