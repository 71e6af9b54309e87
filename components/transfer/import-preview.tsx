import { useMemo } from "react";
import { toast } from "sonner";
import { fromPointer } from "@/lib/patch/path";
import { describeChanges } from "@/lib/schema/describe";
import { count } from "@/lib/schema/messages";
import type { Imported, ImportMode, Transfer } from "@/lib/schema/tools";
import { useEditor } from "../editor/editor-context";
import { useSection } from "../editor/use-section";
import { RadioCards } from "../form/widgets/radio-cards";
import { Differences } from "../review/differences";
import { Button } from "../ui/button";
import { useDraftSpec } from "./use-draft-spec";
import { Warnings } from "./warnings";

const MODES = [
  {
    value: "add",
    label: "Add to what is there",
    hint: "Updates matching rows, and removes none.",
  },
  {
    value: "replace",
    label: "Replace",
    hint: "Also removes the rows that the file’s lists lack.",
  },
];

export function ImportPreview({
  imported,
  transfer,
  mode,
  onMode,
  onClose,
}: {
  imported: Imported;
  transfer: Transfer;
  mode: ImportMode;
  onMode(mode: ImportMode): void;
  onClose(): void;
}) {
  const { form, session } = useEditor();
  const { openFor } = useSection();
  const current = useDraftSpec();
  const { spec, differences } = useMemo(() => {
    const spec = transfer.combine(current, imported.spec, mode);
    return { spec, differences: describeChanges(form.root, current, spec) };
  }, [form, transfer, current, imported, mode]);
  const [first] = differences;
  const changes = count(differences.length, "change");

  function accept() {
    session.store.moveToward(spec);
    openFor({ address: fromPointer(first?.pointer ?? "") });
    toast(`Imported ${changes} into the draft`);
    onClose();
  }

  return (
    <>
      <Warnings warnings={imported.warnings} />
      <fieldset aria-label="How to import it">
        <RadioCards
          options={MODES}
          value={mode}
          onChange={(value) => onMode(value === "replace" ? value : "add")}
        />
      </fieldset>
      <p role="status" className="mb-2 text-sm font-medium">
        {first
          ? `${changes} to the draft`
          : "This changes nothing in the draft."}
      </p>
      {first && (
        <div
          role="group"
          aria-label="Changes to the draft"
          tabIndex={0}
          className="max-h-64 overflow-y-auto"
        >
          <Differences key={mode} differences={differences} />
        </div>
      )}
      <div className="sticky -bottom-4 -mx-5 -mb-5 flex flex-wrap items-center justify-end gap-2 rounded-b-lg border-t bg-surface px-5 py-3">
        <p className="mr-auto text-xs text-muted">
          Nothing is applied until you review it.
        </p>
        <Button onClick={onClose}>Cancel</Button>
        <Button look="primary" disabled={!first} onClick={accept}>
          {mode === "add" ? "Add to draft" : "Replace in draft"}
        </Button>
      </div>
    </>
  );
}
