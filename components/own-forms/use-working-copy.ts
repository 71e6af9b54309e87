import { mayHoldSample } from "@/forms/custom/sources/sample/suspicion";
import type { FormSource } from "@/forms/custom/sources/source";
import { equal } from "@/lib/patch/json";
import { useUnsavedEdits } from "../ui/use-unsaved-edits";

export interface WorkingCopy {
  kind: string;
  source: FormSource;
  /** The version that it began as. Absent for a new form. */
  base?: number;
}

/** Edits to a form's source, kept across a reload of this tab. Browser only. */
export function useWorkingCopy(name: string, saved: WorkingCopy) {
  return useUnsavedEdits(
    `form-source:${name}`,
    saved,
    ({ kind, source }) => kind === saved.kind && equal(source, saved.source),
    ({ source }) => mayHoldSample(source),
  );
}
