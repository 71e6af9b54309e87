import type { Slot } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { FieldOf } from "@/lib/schema/field";
import { parseJsonText } from "@/lib/schema/json-text";
import { FieldFrame, type WidgetProps } from "../field-frame";
import { textOf, useInput, type Input } from "../use-input";

/** Text that is not yet an object or a list stays text, so none of it is lost. */
function parse(text: string): Slot {
  if (text.trim() === "") return undefined;
  const { value } = parseJsonText(text);
  return typeof value === "object" && value !== null ? value : text;
}

function format(value: Slot): string {
  return typeof value === "string"
    ? value
    : (JSON.stringify(value, null, 2) ?? "");
}

export function JsonField(props: WidgetProps<FieldOf<"json">>) {
  return <JsonEditor {...props} input={useInput(props.address)} />;
}

export function JsonEditor({
  input,
  ...props
}: WidgetProps & { input: Input }) {
  const depth = props.address.length;
  return (
    <FieldFrame
      {...props}
      input={input}
      subject={({ path }) =>
        path.length > depth ? literal(toPointer(path.slice(depth))) : undefined
      }
    >
      <textarea
        {...input.attributes}
        className="control block field-sizing-content max-h-128 min-h-32 py-2 font-mono text-xs leading-5 whitespace-pre"
        autoCapitalize="off"
        spellCheck={false}
        readOnly={props.locked}
        value={textOf(input, parse, format)}
        onChange={({ target }) => input.set(parse(target.value), target.value)}
      />
    </FieldFrame>
  );
}
