import { Plus } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { toDraft } from "@/lib/schema/draft";
import type { Address } from "@/lib/schema/edits";
import { childField, initialValue, type FieldOf } from "@/lib/schema/field";
import { useScope } from "../scope";
import { KeyInput } from "./key-input";

/** Adds a key of the user's choosing. */
export function AddEntry(props: { group: FieldOf<"group">; address: Address }) {
  const { group, address } = props;
  const { store } = useScope();
  const [state, setState] = useState<"fresh" | "naming" | "cancelled">("fresh");
  const isMap = Object.keys(group.fields).length === 0;

  function add(key: string) {
    const field = childField(group, key);
    if (!field) return;
    const at = [...address, key];
    // A JSON editor starts without a value, yet its draft must be there.
    const value = toDraft(field, initialValue(field), store.context);
    store.edit({ op: "set", at, value: value === undefined ? {} : value });
    store.focus(at);
  }

  return state === "naming" ? (
    <KeyInput
      {...props}
      onSubmit={add}
      onClose={(submitted) => setState(submitted ? "fresh" : "cancelled")}
    />
  ) : (
    <Button
      look={isMap ? "secondary" : "quiet"}
      className={isMap ? undefined : "first:-ml-3"}
      autoFocus={state === "cancelled"}
      onClick={() => setState("naming")}
    >
      <Plus /> {isMap ? "Add entry" : "Add another key"}
      <span className="sr-only"> to {group.label}</span>
    </Button>
  );
}
