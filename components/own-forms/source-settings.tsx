import {
  SOURCE_TYPES,
  sourceTypeSchema,
  type FormSource,
} from "@/forms/custom/sources/source";
import type { FormPreview } from "@/lib/server/forms/schemas";
import { LabelledSelect } from "../transfer/labelled-select";
import { TextSetting } from "../ui/text-setting";
import type { WorkingCopy } from "./use-working-copy";

const detected = (label: string | undefined) => ({
  value: "",
  label: label ? `Detected: ${label}` : "Detect it",
});

export function SourceSettings({
  copy: { kind, source, base },
  reading,
  kindFault,
  onChange,
}: {
  copy: WorkingCopy;
  reading: FormPreview | undefined;
  kindFault: string | undefined;
  onChange(change: Partial<WorkingCopy>): void;
}) {
  const set = (change: Partial<FormSource>) =>
    onChange({ source: { ...source, ...change } });
  const names = Object.keys(source.files);
  const type = source.type ? undefined : reading?.type;
  return (
    <div className="grid gap-3 sm:grid-cols-2 xl:grid-cols-4">
      {base === undefined && (
        <TextSetting
          label="Name"
          placeholder="web-service"
          value={kind}
          fault={kindFault}
          onChange={({ target }) => onChange({ kind: target.value })}
        />
      )}
      <TextSetting
        label="Title"
        maxLength={100}
        placeholder={(kind && reading?.definition?.title) || "From the source"}
        value={source.title ?? ""}
        onChange={({ target }) =>
          set({ title: target.value.trimStart() || undefined })
        }
      />
      <LabelledSelect
        label="Written as"
        options={[
          detected(type && SOURCE_TYPES[type]),
          ...Object.entries(SOURCE_TYPES).map(([value, label]) => ({
            value,
            label,
          })),
        ]}
        value={source.type ?? ""}
        onChange={(type) =>
          set({ type: sourceTypeSchema.safeParse(type).data })
        }
      />
      {names.length > 1 && (
        <LabelledSelect
          label="Main file"
          options={[
            detected(source.main ? undefined : reading?.main),
            ...names.map((value) => ({ value })),
          ]}
          value={source.main ?? ""}
          onChange={(main) => set({ main: main || undefined })}
        />
      )}
    </div>
  );
}
