import { useRef, useState } from "react";
import { problemOf } from "@/components/api";
import type { Slot } from "@/lib/patch/json";
import { setAt } from "@/lib/patch/path";
import { isError, malformed, type Issue } from "@/lib/schema/issue";
import { parseJsonText } from "@/lib/schema/json-text";
import { clearSecretsIn, toSecret } from "@/lib/schema/secrets";
import { FieldFrame, type WidgetProps } from "../field-frame";
import { useScope } from "../scope";
import { useInput } from "../use-input";

const HELP =
  "Secrets in it are encrypted when you leave it, and show as references.";

/** JSON with secrets in it. The draft gets it only with references for them. */
export function SecretJsonField(props: WidgetProps) {
  const { field, address, locked } = props;
  const { store, keepSecret } = useScope();
  const input = useInput(address);
  const [text, setText] = useState<string>();
  const [faults, setFaults] = useState<Issue[]>([]);
  const saving = useRef<string>(undefined);

  async function concealed(value: Slot): Promise<Slot> {
    if (!keepSecret) return value;
    for (const found of clearSecretsIn(field, value)) {
      const reference = await keepSecret(toSecret(found, store.spec));
      value = setAt(value, found.path, reference);
    }
    return value;
  }

  async function save(): Promise<boolean> {
    if (text === undefined) return true;
    const nothing = {
      value: field.optional ? undefined : {},
      error: undefined,
    };
    const { value, error } = text.trim() ? parseJsonText(text) : nothing;
    setFaults(error ? malformed(error) : []);
    if (error) return false;
    saving.current = text;
    try {
      const safe = await concealed(value);
      // A slow answer must not overtake that for later text.
      if (saving.current !== text) return true;
      input.set(safe);
      setText((typed) => (typed === text ? undefined : typed));
      return true;
    } catch (error) {
      setFaults(malformed(`It was not saved. ${problemOf(error).detail}`));
      return false;
    }
  }

  const issues = faults.length > 0 ? faults : input.issues;
  const help = [field.help ?? [], HELP].flat().join(" ");
  return (
    <FieldFrame
      {...props}
      field={{ ...field, help }}
      input={{ ...input, issues }}
    >
      <textarea
        {...input.attributes}
        // Text that is not in the draft yet is the browser's to undo.
        data-field={text === undefined || undefined}
        aria-invalid={issues.some(isError) || undefined}
        className="control block field-sizing-content max-h-128 min-h-20 py-1.5 font-mono"
        autoCapitalize="off"
        spellCheck={false}
        readOnly={locked}
        value={text ?? JSON.stringify(input.value, null, 2) ?? ""}
        onChange={({ target }) => {
          setText(target.value);
          setFaults([]);
        }}
        onBlur={() => {
          store.hold(address, save());
          input.attributes.onBlur();
        }}
      />
    </FieldFrame>
  );
}
