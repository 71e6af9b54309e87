import { createContext, type ComponentType } from "react";
import type { Address } from "@/lib/schema/edits";

/** Says more about the fields inside it, such as what they inherit. */
export interface Annotator {
  /** Drawn under every member of a group. For most, it gives nothing. */
  Note: ComponentType<{ address: Address }>;
  /** Whether a part that is not in use must show all the same, for its note. */
  unfolds?(address: Address): boolean;
}

export const AnnotatorContext = createContext<Annotator | undefined>(undefined);
