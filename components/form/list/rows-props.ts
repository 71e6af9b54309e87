import type { Address } from "@/lib/schema/edits";
import type { FieldOf } from "@/lib/schema/field";
import type { RowActions } from "./row-actions";

interface ListProps {
  field: FieldOf<"list">;
  address: Address;
  actions: RowActions;
  total: number;
  locked?: boolean;
}

/** A row's identity, and its place in the whole list. */
interface RowPosition {
  id: string;
  index: number;
}

export type RowsProps = ListProps & { shown: RowPosition[] };

export type RowProps = ListProps & RowPosition;
