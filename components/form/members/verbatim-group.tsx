import { useMemo } from "react";
import type { FieldOf } from "@/lib/schema/field";
import { ContainerFrame, type WidgetProps } from "../field-frame";
import { Members } from "./members";

/** An object of someone's own document, with whatever keys it has. */
export function VerbatimGroup(props: WidgetProps<FieldOf<"group">>) {
  const { field, address } = props;
  const names = useMemo(() => Object.keys(field.fields), [field]);
  return (
    <ContainerFrame {...props}>
      <Members group={field} address={address} names={names} others />
    </ContainerFrame>
  );
}
