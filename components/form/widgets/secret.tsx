import { clsx } from "clsx";
import { KeyRound } from "lucide-react";
import { useRef, useState, type ChangeEvent, type KeyboardEvent } from "react";
import { problemOf } from "@/components/api";
import { Button } from "@/components/ui/button";
import type { FieldOf } from "@/lib/schema/field";
import { isError, malformed, type Issue } from "@/lib/schema/issue";
import { isSecretReference, toSecret, type Secret } from "@/lib/schema/secrets";
import { validate } from "@/lib/schema/validate";
import { FieldFrame, type WidgetProps } from "../field-frame";
import { useScope } from "../scope";
import { useInput } from "../use-input";

type Props = WidgetProps<FieldOf<"text" | "password">> & {
  keep(secret: Secret): Promise<string>;
};

/** What is typed stays in this control. The draft only gets a reference to it. */
export function SecretField({ keep, ...props }: Props) {
  const { field, address, locked } = props;
  const { store } = useScope();
  const input = useInput(address);
  const [text, setText] = useState<string>();
  const [faults, setFaults] = useState<Issue[]>();
  const saving = useRef<string>(undefined);
  const filled = input.value !== undefined && input.value !== "";

  async function save(): Promise<boolean> {
    if (!text) {
      setText(undefined);
      return true;
    }
    const errors = validate(field, text, store.context).filter(isError);
    setFaults(errors);
    if (errors.length > 0) return false;
    saving.current = text;
    try {
      const value = await keep(toSecret({ field, value: text }, store.spec));
      // A slow answer must not overtake that for a later value.
      if (saving.current !== text) return true;
      store.edit({ op: "set", at: address, value });
      setText((typed) => (typed === text ? undefined : typed));
      return true;
    } catch (error) {
      setFaults(malformed(`It was not saved. ${problemOf(error).detail}`));
      return false;
    }
  }

  const issues = text && faults?.length ? faults : input.issues;
  const multiline = field.widget === "text" && field.multiline;
  const Element = multiline ? "textarea" : "input";
  return (
    <FieldFrame {...props} input={{ ...input, issues }}>
      {filled && text === undefined ? (
        <div className="control flex items-center gap-1 bg-sunken pr-0">
          <KeyRound className="shrink-0 text-muted" />
          <span className="ml-1 flex-1 truncate text-muted">
            {isSecretReference(input.value)
              ? "Stored encrypted"
              : "Encrypted once applied"}
          </span>
          {!locked && (
            <>
              <Button
                id={input.attributes.id}
                look="quiet"
                aria-label={`Replace ${field.label}`}
                onClick={() => setText("")}
              >
                Replace
              </Button>
              {field.optional && (
                <Button look="quiet" onClick={() => input.set(undefined)}>
                  Remove
                </Button>
              )}
            </>
          )}
        </div>
      ) : (
        <Element
          {...input.attributes}
          type={multiline ? undefined : "password"}
          className={clsx(
            "control block font-mono",
            multiline && "min-h-20 py-1.5",
          )}
          aria-invalid={issues.some(isError) || undefined}
          autoFocus={filled}
          autoComplete="off"
          spellCheck={false}
          readOnly={locked}
          placeholder={filled ? "Leave it empty to keep it" : undefined}
          value={text ?? ""}
          onChange={({ target }: ChangeEvent<{ value: string }>) => {
            setText(target.value);
            setFaults(undefined);
          }}
          onKeyDown={({ key }: KeyboardEvent) => {
            if (key === "Enter" && !multiline) store.hold(address, save());
          }}
          onBlur={() => {
            store.hold(address, save());
            input.attributes.onBlur();
          }}
        />
      )}
    </FieldFrame>
  );
}
