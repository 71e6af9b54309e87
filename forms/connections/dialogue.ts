/** The forms in which a connection is added, edited and rotated. */
import { group } from "@/lib/schema/containers";
import type { Field } from "@/lib/schema/field";
import { singleSection, type Form } from "@/lib/schema/form";
import { text } from "@/lib/schema/inputs";
import { objectName } from "../account/names";
import type { ConnectionForm } from "./connection-form";

type SettingsForm = Form<ConnectionForm["settings"]["schema"]>;

export function additionForm({ settings }: ConnectionForm) {
  const name = text({
    label: "Connection name",
    placeholder: "production",
    mono: true,
    schema: objectName,
  });
  const root = group({ name, settings }, { label: "Connection" });
  return singleSection(root);
}

/** Secrets are write-only, so leaving one empty keeps what is stored. */
export function editingForm(
  { settings }: ConnectionForm,
  stored: string[],
): SettingsForm {
  const fields = Object.entries(settings.fields).map(
    ([key, field]): [string, Field] => [
      key,
      stored.includes(key)
        ? {
            ...field,
            optional: true,
            help: "Stored encrypted. Leave it empty to keep it.",
          }
        : field,
    ],
  );
  return singleSection({ ...settings, fields: Object.fromEntries(fields) });
}

export function rotationForm({
  settings,
  credentials,
}: ConnectionForm): SettingsForm {
  const fields = Object.entries(settings.fields).filter(([key]) =>
    credentials.includes(key),
  );
  return singleSection({
    ...settings,
    fields: Object.fromEntries(fields),
    rules: [],
  });
}
