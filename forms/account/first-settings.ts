import type { JsonObject } from "@/lib/patch/json";
import type { Field } from "@/lib/schema/field";
import type { Form } from "@/lib/schema/form";
import { isError } from "@/lib/schema/issue";
import { validate } from "@/lib/schema/validate";
import type { EditableForm } from "../resource-form";

function hasImmutable(field: Field): boolean {
  if (field.immutable !== undefined) return true;
  return (
    field.widget === "group" && Object.values(field.fields).some(hasImmutable)
  );
}

/** Leaving it out is a choice too, so it cannot be set later even in a file. */
function isFixedWhileAbsent(field: Field): boolean {
  const { shape } = field;
  const assumed = shape.type === "value" && shape.empty !== undefined;
  return assumed && hasImmutable(field);
}

/**
 * What must be settled before a resource can be created: what it cannot do
 * without, and what a provider fixes for good. Nothing if there is neither.
 */
export function firstSettingsForm(
  { form, context }: EditableForm,
  initial: JsonObject,
): Form | undefined {
  const { root } = form;
  const missing = validate(root, initial, context)
    .filter(isError)
    .map(({ path }) => path[0]);
  const keys = form.sections.flatMap((section) => section.fields);
  const isFixed = (key: string) => {
    const field = root.fields[key];
    if (!field) return false;
    return context.live ? hasImmutable(field) : isFixedWhileAbsent(field);
  };
  if (missing.length === 0 && !keys.some(isFixed)) return undefined;

  if (root.verbatim) {
    // In someone's own schema, any answer may make any other field necessary.
    const all = { id: "main", title: root.label, fields: keys, others: true };
    return { root, sections: [all] };
  }

  const fields = keys.filter(
    (key) =>
      missing.includes(key) ||
      isFixed(key) ||
      // Such as a size, which may be costly or only able to grow.
      (!root.fields[key]?.optional && root.fields[key]?.widget !== "group"),
  );
  return { root, sections: [{ id: "main", title: root.label, fields }] };
}
