import { PencilLine, Undo2 } from "lucide-react";
import type { Slot } from "@/lib/patch/json";
import { getAt, setAt, type Path } from "@/lib/patch/path";
import { addressOf } from "@/lib/schema/issue";
import { useScope, useStore } from "../form/scope";
import { Button } from "../ui/button";

interface Props {
  /** What the key is called, which tells one such button from the next. */
  name: string;
  onClick(): void;
}

const SMALL = "h-6! px-1.5! text-xs!";

export function OverrideButton({ name, onClick }: Props) {
  return (
    <Button
      look="quiet"
      className={SMALL}
      aria-label={`Override here: ${name}`}
      data-secondary
      onClick={onClick}
    >
      <PencilLine className="size-3" />
      Override here
    </Button>
  );
}

/** With nothing below to inherit, it says that the key goes. */
export function ResetButton({
  name,
  onClick,
  inherits = true,
}: Props & { inherits?: boolean }) {
  const label = inherits ? "Reset to inherited" : "Remove";
  return (
    <Button
      look="quiet"
      className={SMALL}
      aria-label={`${label}: ${name}`}
      data-secondary
      onClick={onClick}
    >
      <Undo2 className="size-3" />
      {label}
    </Button>
  );
}

/** Whichever of the two applies to a place in the spec of the form around it. */
export function OverrideOrReset({
  name,
  path,
  inherited,
}: {
  name: string;
  path: Path;
  /** What the layers below give, which an override starts from. */
  inherited: Slot;
}) {
  const { store, readOnly } = useScope();
  const set = useStore(({ spec }) => (getAt(spec, path) ?? null) !== null);
  if (readOnly || inherited === undefined) return null;

  function put(value: Slot) {
    store.moveToward(setAt(store.spec, path, value));
    store.focus(addressOf(store.form.root, store.draft, path, store.context));
  }
  return set ? (
    <ResetButton name={name} onClick={() => put(undefined)} />
  ) : (
    <OverrideButton name={name} onClick={() => put(inherited)} />
  );
}
