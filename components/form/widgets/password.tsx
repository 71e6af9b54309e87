import { Eye, EyeOff } from "lucide-react";
import dynamic from "next/dynamic";
import { useState } from "react";
import { IconButton } from "@/components/ui/button";
import type { FieldOf } from "@/lib/schema/field";
import { FieldFrame, type WidgetProps } from "../field-frame";
import { plainly, useInput } from "../use-input";

// Its dictionaries are large, so they load with the first character typed.
const PasswordStrength = dynamic(() => import("./password-strength"), {
  ssr: false,
});

export function PasswordField(props: WidgetProps<FieldOf<"password">>) {
  const { field, address } = props;
  const input = useInput(address);
  const [visible, setVisible] = useState(false);
  const text = plainly(input.value);
  return (
    <FieldFrame {...props} input={input}>
      <div className="relative">
        <input
          {...input.attributes}
          type={visible ? "text" : "password"}
          className="control block pr-9 font-mono"
          aria-required={!field.optional}
          autoComplete={field.autoComplete ?? "off"}
          spellCheck={false}
          value={text}
          onChange={({ target }) =>
            input.set(target.value || undefined, target.value)
          }
        />
        <IconButton
          label={visible ? "Hide" : "Reveal"}
          className="absolute top-0 right-0 hover:bg-surface/0"
          onClick={() => setVisible(!visible)}
        >
          {visible ? <EyeOff /> : <Eye />}
        </IconButton>
      </div>
      {field.strength && (
        <div className="mt-1 h-5">
          {text && <PasswordStrength password={text} />}
        </div>
      )}
    </FieldFrame>
  );
}
