import { createContext } from "react";
import type { Address } from "@/lib/schema/edits";

/** Copies the row of the control at `address` once for each further value. */
export const AddSiblingRows = createContext<
  ((address: Address, values: string[]) => void) | undefined
>(undefined);
