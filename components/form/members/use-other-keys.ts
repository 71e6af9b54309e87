import { useMemo } from "react";
import { valueAt, type Address } from "@/lib/schema/edits";
import { otherKeys, type GroupWidget } from "@/lib/schema/field";
import { useStore } from "../scope";

/** The keys in a group's draft that are not among its fields, if `wanted`. */
export function useOtherKeys(
  group: GroupWidget,
  address: Address,
  wanted = false,
): string[] {
  // As text, the keys are the same for as long as only values change.
  const text = useStore(({ draft }) =>
    JSON.stringify(wanted ? otherKeys(group, valueAt(draft, address)) : []),
  );
  return useMemo(() => JSON.parse(text), [text]);
}
