import { useId, useRef, useState } from "react";
import { isSecretText } from "@/forms/provisioning/secrets";
import { malformed } from "@/lib/schema/issue";
import { problemOf } from "../api";
import { IssueList } from "../form/issue-list";
import { useScope } from "../form/scope";
import { useSecretEdit } from "./use-secret-edit";
import type { InputProps } from "./value-input";

/** A placeholder shows as it is typed, and anything else does not. */
export const secretInputType = (text: string) =>
  text.startsWith("{{") ? "text" : "password";

/** What is typed stays here until it is finished. The draft gets a reference. */
export function SecretInput(props: InputProps) {
  const { name, address, value, notesId, invalid } = props;
  const { store } = useScope();
  const id = useId();
  const edit = useSecretEdit();
  const [typed, setTyped] = useState<string>();
  const [fault, setFault] = useState<string>();
  const saving = useRef<string>(undefined);
  const current = typeof value === "string" ? value : "";
  const isStored = isSecretText(address.at(-1) ?? "", current);
  const text = typed ?? (isStored ? "" : current);

  async function save(): Promise<boolean> {
    if (typed === undefined || (typed === "" && isStored)) return true;
    saving.current = typed;
    try {
      // A slow answer must not overtake that for a later value.
      await edit(address, typed, () => saving.current === typed);
      setTyped((now) => (now === typed ? undefined : now));
      setFault(undefined);
      return true;
    } catch (error) {
      setFault(`It was not saved. ${problemOf(error).detail}`);
      return false;
    }
  }

  return (
    <>
      <input
        data-field
        aria-label={name}
        aria-describedby={`${id} ${notesId}`}
        aria-invalid={Boolean(fault) || invalid || undefined}
        className="control block font-mono placeholder:font-sans"
        type={secretInputType(text)}
        placeholder={
          isStored
            ? "Stored encrypted. Type to replace it."
            : "A secret, or {{env.NAME}}"
        }
        autoComplete="off"
        spellCheck={false}
        value={text}
        onChange={({ target }) => setTyped(target.value)}
        onKeyDown={({ key }) => key === "Enter" && store.hold(address, save())}
        onBlur={() => store.hold(address, save())}
      />
      <div id={id} aria-live="polite">
        {fault && <IssueList issues={malformed(fault)} />}
      </div>
    </>
  );
}
