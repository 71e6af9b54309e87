import { useEffect, useId, useRef, useState } from "react";
import { Button } from "@/components/ui/button";
import { member } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { valueAt, type Address } from "@/lib/schema/edits";
import type { FieldOf } from "@/lib/schema/field";
import { malformed } from "@/lib/schema/issue";
import { IssueList } from "../issue-list";
import { useScope } from "../scope";

/** Asks for a key that a group does not have yet. */
export function KeyInput({
  group,
  address,
  current,
  onSubmit,
  onClose,
}: {
  group: FieldOf<"group">;
  address: Address;
  /** The key that is being renamed. */
  current?: string;
  onSubmit(key: string): void;
  onClose(submitted: boolean): void;
}) {
  const { store } = useScope();
  const id = useId();
  const box = useRef<HTMLInputElement>(null);
  const [text, setText] = useState(current ?? "");
  const [fault, setFault] = useState<string>();
  useEffect(() => {
    // A menu that has just closed holds the focus until the next frame.
    const frame = requestAnimationFrame(() => box.current?.focus());
    return () => cancelAnimationFrame(frame);
  }, []);

  function faultOf(key: string): string | undefined {
    if (key === "") return "Enter a key.";
    if (Object.hasOwn(group.fields, key)) {
      return `${literal(key)} has a field of its own here: ${group.fields[key]?.label}.`;
    }
    if (member(valueAt(store.draft, address), key) !== undefined) {
      return `There is already a ${literal(key)}. Choose another key.`;
    }
    return group.others?.(key)
      ? undefined
      : "This key is reserved. Choose another.";
  }

  function submit() {
    const key = text.trim();
    if (key === current) return onClose(false);
    const found = faultOf(key);
    setFault(found);
    if (found) return;
    onSubmit(key);
    onClose(true);
  }

  return (
    <div className="w-full">
      <div className="flex gap-2">
        <input
          ref={box}
          autoFocus
          className="control max-w-sm font-mono"
          aria-label={
            current === undefined ? "New key" : `New key for ${current}`
          }
          aria-invalid={fault !== undefined || undefined}
          aria-describedby={id}
          placeholder="Key"
          autoComplete="off"
          autoCapitalize="off"
          spellCheck={false}
          value={text}
          onChange={({ target }) => {
            setText(target.value);
            setFault(undefined);
          }}
          onKeyDown={(event) => {
            if (event.key === "Escape") onClose(false);
            if (event.key !== "Enter") return;
            event.preventDefault();
            submit();
          }}
        />
        <Button onClick={submit}>
          {current === undefined ? "Add" : "Rename"}
        </Button>
        <Button look="quiet" onClick={() => onClose(false)}>
          Cancel
        </Button>
      </div>
      <div id={id} aria-live="polite">
        <IssueList issues={fault ? malformed(fault) : []} />
      </div>
    </div>
  );
}
