import { group } from "@/lib/schema/containers";
import { singleSection } from "@/lib/schema/form";
import { text } from "@/lib/schema/inputs";
import { fileName } from "@/forms/custom/sources/source";
import { SchemaForm } from "../form/schema-form";
import { Dialog } from "../ui/dialog";

export function FileNameDialog({
  name,
  taken,
  onName,
  onClose,
}: {
  /** Absent for a new file. */
  name?: string;
  taken: string[];
  onName(name: string): void;
  onClose(): void;
}) {
  const field = text({
    label: "File name",
    help: "It may have a folder, as in parts/client.toml.",
    mono: true,
    schema: fileName.refine(
      (given) => given === name || !taken.includes(given),
      "Another file has this name.",
    ),
  });
  return (
    <Dialog title={name ? "Rename the file" : "New file"} onClose={onClose}>
      <SchemaForm
        autoFocus
        form={singleSection(group({ name: field }, { label: "File" }))}
        initial={{ name }}
        submitLabel={name ? "Rename" : "Add"}
        onSubmit={async (answers) => {
          onName(answers.name);
          onClose();
        }}
      />
    </Dialog>
  );
}
