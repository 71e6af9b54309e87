import type { FieldOf } from "@/lib/schema/field";
import { MemberField } from "../field";
import { ContainerFrame, type WidgetProps } from "../field-frame";

export function GroupField(props: WidgetProps<FieldOf<"group">>) {
  const { field, address } = props;
  return (
    <ContainerFrame {...props}>
      <div className="space-y-4">
        {Object.keys(field.fields).map((name) => (
          <MemberField key={name} group={field} address={address} name={name} />
        ))}
      </div>
    </ContainerFrame>
  );
}
