import { Button } from "@/components/ui/button";
import { isObject, type Slot } from "@/lib/patch/json";
import { describeValue } from "@/lib/schema/describe";
import { toDraft } from "@/lib/schema/draft";
import { initialValue, type Field } from "@/lib/schema/field";
import { isSecretReference } from "@/lib/schema/secrets";
import { FieldFrame, type WidgetProps } from "../field-frame";
import { useScope } from "../scope";
import { useInput } from "../use-input";

/** Whether a draft holds what the field's own control could not show as it is. */
export function isStray(field: Field, draft: Slot): boolean {
  if (draft === undefined) return false;
  switch (field.widget) {
    case "group":
      return !isObject(draft);
    case "list":
    case "chips":
    case "multi-select":
      return !Array.isArray(draft);
    case "switch":
      return typeof draft !== "boolean";
    case "select":
      return !field.encoded && typeof draft !== "string";
    case "text":
    case "password":
    case "number":
      return typeof draft === "object";
    default:
      return false;
  }
}

/** Shows such a value, null for one, and keeps it until it is replaced. */
export function StrayValue(props: WidgetProps) {
  const { field, address, locked } = props;
  const { store } = useScope();
  const input = useInput(address);

  function replace() {
    const start = field.optional ? undefined : initialValue(field);
    input.set(toDraft(field, start, store.context));
    store.focus(address);
  }

  return (
    <FieldFrame {...props} input={input} grouped>
      <div className="control flex h-auto min-h-8 items-center gap-2 bg-sunken py-0 pr-0">
        <code className="line-clamp-6 min-w-0 flex-1 py-1 font-mono text-xs wrap-anywhere">
          {isSecretReference(input.value)
            ? describeValue(field, input.value)
            : JSON.stringify(input.value)}
        </code>
        {!locked && (
          <Button look="quiet" onClick={replace}>
            Replace<span className="sr-only"> {field.label}</span>
          </Button>
        )}
      </div>
    </FieldFrame>
  );
}
