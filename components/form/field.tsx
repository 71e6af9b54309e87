import { memo, use, type ComponentType } from "react";
import { equal } from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";
import { isShown } from "@/lib/schema/draft";
import { valueAt, type Address } from "@/lib/schema/edits";
import { childField, type FieldOf, type Widget } from "@/lib/schema/field";
import { isSecret, mayBeSecret } from "@/lib/schema/secrets";
import { AnnotatorContext } from "./annotator";
import type { WidgetProps } from "./field-frame";
import { ListField } from "./list/list-field";
import { siblingsAt, useChildAddress, useScope, useStore } from "./scope";
import { isStray, StrayValue } from "./members/stray-value";
import { VerbatimGroup } from "./members/verbatim-group";
import { ChipsField } from "./widgets/chips";
import { DateField } from "./widgets/date";
import { GroupField } from "./widgets/group";
import { JsonField } from "./widgets/json";
import { MultiSelectField } from "./widgets/multi-select";
import { NumberField } from "./widgets/number";
import { PasswordField } from "./widgets/password";
import { ProjectionField } from "./widgets/projection";
import { SecretJsonField } from "./widgets/secret-json";
import { SecretField } from "./widgets/secret";
import { SelectField } from "./widgets/select";
import { SwitchField } from "./widgets/switch";
import { TextField } from "./widgets/text";
import { VariantField } from "./widgets/variant";

type Registry = {
  [Name in Widget["widget"]]: ComponentType<WidgetProps<FieldOf<Name>>>;
};

// A function, because containers import this module in turn.
const registry = (): Registry => ({
  text: TextField,
  password: PasswordField,
  number: NumberField,
  select: SelectField,
  "multi-select": MultiSelectField,
  switch: SwitchField,
  date: DateField,
  chips: ChipsField,
  json: JsonField,
  group: GroupField,
  list: ListField,
  variant: VariantField,
  projection: ProjectionField,
});

/** Draws any field with its widget. */
export const AnyField = memo(function AnyField(props: WidgetProps) {
  const { field, address } = props;
  const { readOnly, keepSecret } = useScope();
  const secret = useStore(
    ({ draft }) =>
      mayBeSecret(field) && isSecret(field, siblingsAt(draft, address)),
  );
  const applied = useStore(({ base, draft }) => {
    if (!field.immutable) return false;
    // The rows that a draft starts with are identified by their index in it.
    const value = getAt(base, address);
    return value !== undefined && equal(value, valueAt(draft, address));
  });
  const stray = useStore(
    ({ draft }) => field.verbatim && isStray(field, valueAt(draft, address)),
  );
  const locked = applied || readOnly;
  if (stray) return <StrayValue {...props} locked={locked} />;
  if (field.verbatim && field.widget === "group") {
    return <VerbatimGroup {...props} field={field} locked={locked} />;
  }
  if (field.widget === "json" && field.findSecrets) {
    return <SecretJsonField {...props} locked={locked} />;
  }
  if (secret && (field.widget === "text" || field.widget === "password")) {
    const own = { ...props, field, locked };
    if (keepSecret) return <SecretField {...own} keep={keepSecret} />;
    if (field.widget === "text" && !field.multiline) {
      return (
        <PasswordField {...own} field={{ ...field, widget: "password" }} />
      );
    }
  }
  // The registry's type pairs each widget with its own kind of field.
  const Component = registry()[field.widget] as ComponentType<WidgetProps>;
  return <Component {...props} locked={locked} />;
});

/** One field of a group, while its condition holds. */
export function MemberField({
  group,
  address,
  name,
  ...props
}: Pick<WidgetProps, "cell" | "bare"> & {
  group: FieldOf<"group">;
  address: Address;
  name: string;
}) {
  const field = childField(group, name);
  const own = useChildAddress(address, name);
  const shown = useStore(
    ({ draft }) =>
      !field?.when || isShown(field, name, valueAt(draft, address)),
  );
  const annotator = use(AnnotatorContext);
  if (!field || !shown) return null;
  return (
    <>
      <AnyField field={field} address={own} {...props} />
      {annotator && <annotator.Note address={own} />}
    </>
  );
}
