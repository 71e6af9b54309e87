import { useId, useState, type FormEvent, type ReactNode } from "react";
import { isSecretKey } from "@/forms/provisioning/secrets";
import {
  EXPECTED,
  typedText,
  type ValueType,
} from "@/forms/provisioning/typed-text";
import type { Address } from "@/lib/schema/edits";
import { malformed } from "@/lib/schema/issue";
import { problemOf } from "../api";
import { IssueList } from "../form/issue-list";
import { useScope } from "../form/scope";
import { Button } from "../ui/button";
import { secretInputType } from "./secret-input";
import { useSecretEdit } from "./use-secret-edit";
import { TypeSelect } from "./value-input";

interface Props {
  label: string;
  example: string;
  suggestions?(typed: string): string[];
  /** Where a name goes in the draft, or else why it cannot be added. */
  place(name: string): Address | string;
  /** The type that a name's value starts with. Without it, all is text. */
  typeFor?(name: string): ValueType;
  onClose(): void;
}

/** Asks for a new key or variable, and its value. */
export function AddKey(props: Props) {
  const { label, example, suggestions, place, typeFor, onClose } = props;
  const { store } = useScope();
  const id = useId();
  const edit = useSecretEdit();
  const [name, setName] = useState("");
  const [text, setText] = useState("");
  const [chosen, setChosen] = useState<ValueType>();
  const [fault, setFault] = useState<string>();
  const [busy, setBusy] = useState(false);
  const type = chosen ?? typeFor?.(name.trim()) ?? "text";

  async function add(event: FormEvent) {
    event.preventDefault();
    const address = place(name.trim());
    const value = typedText(text, type);
    if (typeof address === "string") return setFault(address);
    if (value === undefined) return setFault(`Enter ${EXPECTED[type]}.`);
    setBusy(true);
    try {
      await edit(address, value);
      store.focus(address);
      onClose();
    } catch (error) {
      setFault(`It was not saved. ${problemOf(error).detail}`);
      setBusy(false);
    }
  }

  const input = {
    className: "control block font-mono",
    autoComplete: "off",
    autoCapitalize: "off",
    spellCheck: false,
  };
  const isSecret =
    isSecretKey(name.trim().replace(/"$/, "")) && type === "text";
  return (
    <form
      className="card p-3"
      onSubmit={add}
      onChange={() => setFault(undefined)}
    >
      <div className="flex flex-wrap items-end gap-2">
        <Labelled id={`${id}-name`} label={label}>
          <input
            {...input}
            id={`${id}-name`}
            list={`${id}-names`}
            autoFocus
            placeholder={example}
            value={name}
            onChange={({ target }) => setName(target.value)}
          />
          <datalist id={`${id}-names`}>
            {suggestions?.(name).map((value) => (
              <option key={value} value={value} />
            ))}
          </datalist>
        </Labelled>
        <Labelled id={`${id}-value`} label="Value">
          <input
            {...input}
            id={`${id}-value`}
            type={isSecret ? secretInputType(text) : "text"}
            value={text}
            onChange={({ target }) => setText(target.value)}
          />
        </Labelled>
        {typeFor && (
          <TypeSelect aria-label="Type" type={type} onChange={setChosen} />
        )}
        <Button type="submit" look="primary" busy={busy}>
          Add
        </Button>
        <Button look="quiet" onClick={onClose}>
          Cancel
        </Button>
      </div>
      <div role="alert">{fault && <IssueList issues={malformed(fault)} />}</div>
    </form>
  );
}

function Labelled(props: { id: string; label: string; children: ReactNode }) {
  return (
    <div className="grow basis-44">
      <label htmlFor={props.id} className="mb-1 block text-sm font-medium">
        {props.label}
      </label>
      {props.children}
    </div>
  );
}
